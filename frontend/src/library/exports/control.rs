//! The exports of the libraries of control operators.

pub const CONTROL: &str = "
    reset shift prompt control reset0 shift0 prompt0 control0 reset-at shift-at prompt-at
    control-at reset0-at shift0-at prompt0-at control0-at make-continuation-prompt-tag
    default-continuation-prompt-tag continuation-prompt-available? call-with-continuation-prompt
    abort-current-continuation call-with-composable-continuation call/ec let/cc let/ec";

pub const MORE_CONTROL: &str = "call-with-continuation-barrier call-in-continuation continuation?";

pub const MARKS: &str = "
    with-continuation-mark with-continuation-marks call-with-immediate-continuation-mark
    continuation-marks current-continuation-marks continuation-mark-set?
    continuation-mark-set->list continuation-mark-set->list* continuation-mark-set->iterator
    continuation-mark-set-first make-continuation-mark-key continuation-mark-key?";

pub const EFFECTS: &str = "
    define-effect make-effect handle handle-shallow discontinue unhandled-effect?";

pub const RACKET_CONTROL: &str = "
    call/prompt call/comp abort/cc abort fcontrol % control prompt control-at prompt-at shift
    reset shift-at reset-at control0 prompt0 control0-at prompt0-at shift0 reset0 shift0-at
    reset0-at spawn splitter new-prompt set cupto";

pub const RACKET_GENERATOR: &str = "
    generator yield generator? generator-state infinite-generator in-generator sequence->generator
    sequence->repeated-generator";

pub const ICE_9_CONTROL: &str = "
    call-with-prompt abort-to-prompt default-prompt-tag make-prompt-tag % abort shift reset shift*
    reset* call-with-escape-continuation call/ec let-escape-continuation let/ec
    suspendable-continuation?";

pub const SRFI_157: &str = "
    with-continuation-mark current-continuation-marks continuation-marks?
    continuation-mark-set->list continuation-mark-set->list* continuation-mark-set-first
    call-with-immediate-continuation-mark";

pub const SRFI_158: &str = "
    generator circular-generator make-iota-generator make-range-generator make-coroutine-generator
    list->generator vector->generator reverse-vector->generator string->generator
    bytevector->generator make-for-each-generator make-unfold-generator gcons* gappend gflatten
    ggroup gmerge gmap gcombine gfilter gremove gstate-filter gtake gdrop gtake-while gdrop-while
    gdelete gdelete-neighbor-dups gindex gselect generator->list generator->reverse-list
    generator->vector generator->vector! generator->string generator-fold generator-for-each
    generator-map->list generator-find generator-count generator-any generator-every
    generator-unfold make-accumulator count-accumulator list-accumulator reverse-list-accumulator
    vector-accumulator reverse-vector-accumulator vector-accumulator! string-accumulator
    bytevector-accumulator bytevector-accumulator! sum-accumulator product-accumulator";

pub const SRFI_248: &str = "
    with-unwind-handler empty-continuation? with-exception-handler raise raise-continuable guard
    else =>";

// The parts of SRFI 226. Its continuation marks are `MARKS`.

pub const VIOLATIONS: &str = "
    make-continuation-violation continuation-violation? continuation-violation-prompt-tag";

pub const PROMPTS: &str = "
    make-continuation-prompt-tag default-continuation-prompt-tag continuation-prompt-tag?
    call-with-continuation-prompt abort-current-continuation";

pub const CONTINUATIONS: &str = "
    call-with-non-composable-continuation call-with-current-continuation call/cc
    call-with-composable-continuation call-in-continuation call-in return-to
    call-with-continuation-barrier continuation-prompt-available? dynamic-wind unwind-protect";

pub const SHIFT_RESET: &str = "reset-at shift-at reset shift";

pub const INSPECTION: &str = "continuation? non-composable-continuation?";

pub const PARAMETERS: &str = "
    make-parameter make-thread-parameter parameter? parameterize current-parameterization
    parameterization? call-with-parameterization temporarily";

pub const FLUIDS: &str = "
    set! define-fluid define-thread-fluid define-fluidified fluid-let fluid-let* fluid-parameter";

pub const UNCAUGHT: &str = "
    make-uncaught-exception-condition uncaught-exception-condition?
    uncaught-exception-condition-reason";

pub const INITIAL: &str = "call-in-initial-continuation";

pub const PROMISES: &str = "delay make-promise promise? force";

pub const EXCEPTIONS: &str = "
    with-exception-handler exception-handler-stack current-exception-handler raise
    raise-continuable guard => else";

pub const CONDITIONS: &str = "
    make-parameterization-condition parameterization-condition? condition-parameterization
    make-continuation-marks-condition continuation-marks-condition? condition-continuation-marks
    make-exception-handler-stack-condition exception-handler-stack-condition?
    condition-exception-handler-stack";

pub const TIMES: &str = "time? current-time seconds+";

pub const THREAD_LOCALS: &str = "make-thread-local thread-local? tlref tlset!";
