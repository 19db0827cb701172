//! The names that each built-in library exports.
//!
//! These lists are facts of R7RS and the SRFIs, so they are written out. They say nothing of what
//! a name means. A test checks that the built-in library defines every one of them.

mod control;

use control::*;

pub(crate) struct Library {
    /// As it is written in an `import`, a `require` or a `use-modules`.
    pub name: &'static str,
    /// Where the built-in library defines a name with this prefix, that is what is exported.
    pub prefix: &'static str,
    /// The exports, as words in groups.
    groups: &'static [&'static str],
}

const fn library(name: &'static str, groups: &'static [&'static str]) -> Library {
    Library { name, prefix: "", groups }
}

const fn srfi_226(name: &'static str, groups: &'static [&'static str]) -> Library {
    Library { name, prefix: "%srfi-226:", groups }
}

pub(crate) const LIBRARIES: &[Library] = &[
    library("(scheme base)", &[KEYWORDS, COMMON, BASE]),
    library("(scheme case-lambda)", &["case-lambda"]),
    library("(scheme char)", &[COMMON_CHAR, CHAR]),
    library("(scheme complex)", &[COMPLEX]),
    library("(scheme cxr)", &[CXR]),
    library("(scheme eval)", &["environment eval"]),
    library("(scheme file)", &[COMMON_FILE, FILE]),
    library("(scheme inexact)", &[COMMON_INEXACT, "finite? infinite? nan?"]),
    library("(scheme lazy)", &["delay delay-force force make-promise promise?"]),
    library("(scheme load)", &["load"]),
    library("(scheme process-context)", &[PROCESS]),
    library("(scheme read)", &["read"]),
    library("(scheme repl)", &["interaction-environment"]),
    library("(scheme time)", &["current-jiffy current-second jiffies-per-second"]),
    library("(scheme write)", &["display write write-shared write-simple"]),
    library(
        "(scheme r5rs)",
        &[KEYWORDS, COMMON, COMMON_CHAR, COMPLEX, CXR, COMMON_FILE, COMMON_INEXACT, R5RS],
    ),
    library("(srfi 1)", &[SRFI_1, CXR]),
    library("(srfi 69)", &[SRFI_69]),
    library("(landin control)", &[CONTROL, MARKS, MORE_CONTROL]),
    library("(landin effects)", &[EFFECTS]),
    library("(srfi 39)", &["make-parameter parameterize"]),
    library("(srfi 157)", &[SRFI_157]),
    library("(srfi 158)", &[SRFI_158]),
    srfi_226(
        "(srfi 226)",
        &[
            VIOLATIONS,
            PROMPTS,
            CONTINUATIONS,
            SHIFT_RESET,
            INSPECTION,
            MARKS,
            PARAMETERS,
            FLUIDS,
            UNCAUGHT,
            INITIAL,
            PROMISES,
            EXCEPTIONS,
            CONDITIONS,
            TIMES,
            THREAD_LOCALS,
        ],
    ),
    srfi_226("(srfi 226 prompt)", &[VIOLATIONS, PROMPTS]),
    srfi_226("(srfi 226 continuation)", &[VIOLATIONS, CONTINUATIONS]),
    srfi_226("(srfi 226 shift-reset)", &[SHIFT_RESET]),
    srfi_226("(srfi 226 inspection)", &[INSPECTION]),
    srfi_226("(srfi 226 continuation-mark)", &[VIOLATIONS, MARKS]),
    srfi_226("(srfi 226 parameter)", &[PARAMETERS]),
    srfi_226("(srfi 226 fluid)", &[FLUIDS]),
    srfi_226("(srfi 226 call-in-initial-continuation)", &[UNCAUGHT, INITIAL]),
    srfi_226("(srfi 226 promise)", &[UNCAUGHT, PROMISES]),
    srfi_226("(srfi 226 exception)", &[EXCEPTIONS]),
    srfi_226("(srfi 226 condition)", &[CONDITIONS]),
    srfi_226("(srfi 226 time)", &[TIMES]),
    srfi_226("(srfi 226 thread-local)", &[THREAD_LOCALS]),
    Library { name: "(srfi 248)", prefix: "%srfi-248:", groups: &[SRFI_248] },
    Library { name: "racket/control", prefix: "%racket/control:", groups: &[RACKET_CONTROL] },
    Library { name: "racket/generator", prefix: "%racket/generator:", groups: &[RACKET_GENERATOR] },
    Library { name: "(ice-9 control)", prefix: "%ice-9:", groups: &[ICE_9_CONTROL] },
    // What `null-environment` imports.
    library("(%keywords)", &[KEYWORDS, "delay"]),
];

/// Exports every public name.
pub(crate) const EVERYTHING: &str = "(landin)";

impl Library {
    pub fn named(name: &str) -> Option<&'static Library> {
        LIBRARIES.iter().find(|library| library.name == name)
    }

    pub fn exports(&self) -> impl Iterator<Item = &'static str> {
        self.groups.iter().flat_map(|group| group.split_ascii_whitespace())
    }

    /// The declaration that makes its names visible.
    pub fn declaration(&self) -> String {
        let keyword = match self.name {
            name if name.starts_with("racket/") => "require",
            name if name.starts_with("(ice-9 ") => "use-modules",
            _ => "import",
        };
        format!("({keyword} {})", self.name)
    }
}

pub(crate) fn homes_of(name: &str) -> impl Iterator<Item = &'static Library> {
    LIBRARIES.iter().filter(move |library| library.exports().any(|word| word == name))
}

/// The first library that exports a name.
pub(crate) fn home_of(name: &str) -> &'static str {
    homes_of(name).next().map_or(EVERYTHING, |library| library.name)
}

/// The library of R7RS that exports a name, if one other than `(scheme r5rs)` does.
pub fn standard_home_of(name: &str) -> Option<&'static str> {
    Some(home_of(name)).filter(|home| home.starts_with("(scheme ") && *home != "(scheme r5rs)")
}

/// The syntax that R5RS and `(scheme base)` share.
const KEYWORDS: &str = "
    ... => _ and begin case cond define define-syntax do else if lambda let let* let-syntax letrec
    letrec-syntax or quasiquote quote set! syntax-rules unquote unquote-splicing";

/// The procedures that they share.
const COMMON: &str = "
    * + - / < <= = > >= abs append apply assoc assq assv boolean? caar cadr
    call-with-current-continuation call-with-values car cdar cddr cdr ceiling char->integer
    char-ready? char<=? char<? char=? char>=? char>? char? close-input-port close-output-port
    complex? cons current-input-port current-output-port denominator dynamic-wind eof-object? eq?
    equal? eqv? even? exact? expt floor for-each gcd inexact? input-port? integer->char integer? lcm
    length list list->string list->vector list-ref list-tail list? make-string make-vector map max
    member memq memv min modulo negative? newline not null? number->string number? numerator odd?
    output-port? pair? peek-char positive? procedure? quotient rational? rationalize read-char real?
    remainder reverse round set-car! set-cdr! string string->list string->number string->symbol
    string-append string-copy string-fill! string-length string-ref string-set! string<=? string<?
    string=? string>=? string>? string? substring symbol->string symbol? truncate values vector
    vector->list vector-fill! vector-length vector-ref vector-set! vector? write-char zero?";

const BASE: &str = "
    binary-port? boolean=? bytevector bytevector-append bytevector-copy bytevector-copy!
    bytevector-length bytevector-u8-ref bytevector-u8-set! bytevector? call-with-port call/cc
    close-port cond-expand current-error-port define-record-type define-values eof-object error
    error-object-irritants error-object-message error-object? exact exact-integer-sqrt
    exact-integer? features file-error? floor-quotient floor-remainder floor/ flush-output-port
    get-output-bytevector get-output-string guard include include-ci inexact input-port-open?
    let*-values let-values letrec* list-copy list-set! make-bytevector make-list make-parameter
    open-input-bytevector open-input-string open-output-bytevector open-output-string
    output-port-open? parameterize peek-u8 port? raise raise-continuable read-bytevector
    read-bytevector! read-error? read-line read-string read-u8 square string->utf8 string->vector
    string-copy! string-for-each string-map symbol=? syntax-error textual-port? truncate-quotient
    truncate-remainder truncate/ u8-ready? unless utf8->string vector->string vector-append
    vector-copy vector-copy! vector-for-each vector-map when with-exception-handler
    write-bytevector write-string write-u8";

const COMMON_CHAR: &str = "
    char-alphabetic? char-ci<=? char-ci<? char-ci=? char-ci>=? char-ci>? char-downcase
    char-lower-case? char-numeric? char-upcase char-upper-case? char-whitespace? string-ci<=?
    string-ci<? string-ci=? string-ci>=? string-ci>?";

const CHAR: &str = "char-foldcase digit-value string-downcase string-foldcase string-upcase";

const COMPLEX: &str = "angle imag-part magnitude make-polar make-rectangular real-part";

const CXR: &str = "
    caaar caadr cadar caddr cdaar cdadr cddar cdddr caaaar caaadr caadar caaddr cadaar cadadr caddar
    cadddr cdaaar cdaadr cdadar cdaddr cddaar cddadr cdddar cddddr";

const COMMON_FILE: &str = "
    call-with-input-file call-with-output-file open-input-file open-output-file with-input-from-file
    with-output-to-file";

const FILE: &str = "delete-file file-exists? open-binary-input-file open-binary-output-file";

const COMMON_INEXACT: &str = "acos asin atan cos exp log sin sqrt tan";

const PROCESS: &str =
    "command-line emergency-exit exit get-environment-variable get-environment-variables";

const R5RS: &str = "
    delay display eval exact->inexact force inexact->exact interaction-environment load
    null-environment read scheme-report-environment write";

const SRFI_1: &str = "
    cons list xcons cons* make-list list-tabulate list-copy circular-list iota pair? null?
    proper-list? circular-list? dotted-list? not-pair? null-list? list= car cdr caar cadr cdar cddr
    list-ref first second third fourth fifth sixth seventh eighth ninth tenth car+cdr take drop
    take-right drop-right take! drop-right! split-at split-at! last last-pair length length+ append
    concatenate reverse append! concatenate! reverse! append-reverse append-reverse! zip unzip1
    unzip2 unzip3 unzip4 unzip5 count fold unfold pair-fold reduce fold-right unfold-right
    pair-fold-right reduce-right map for-each append-map append-map! map! map-in-order pair-for-each
    filter-map filter partition remove filter! partition! remove! member memq memv find find-tail
    any every list-index take-while drop-while take-while! span break span! break! delete
    delete-duplicates delete! delete-duplicates! assoc assq assv alist-cons alist-copy alist-delete
    alist-delete! lset<= lset= lset-adjoin lset-union lset-union! lset-intersection
    lset-intersection! lset-difference lset-difference! lset-xor lset-xor! lset-diff+intersection
    lset-diff+intersection! set-car! set-cdr!";

const SRFI_69: &str = "
    make-hash-table hash-table? alist->hash-table hash-table-equivalence-function
    hash-table-hash-function hash-table-ref hash-table-ref/default hash-table-set!
    hash-table-delete! hash-table-exists? hash-table-update! hash-table-update!/default
    hash-table-size hash-table-keys hash-table-values hash-table-walk hash-table-fold
    hash-table->alist hash-table-copy hash-table-merge! hash string-hash string-ci-hash
    hash-by-identity";

#[cfg(test)]
mod tests {
    use super::home_of;
    use crate::core::ControlMacro;

    #[test]
    fn the_library_of_control_exports_every_delimiter_and_capture() {
        for form in ControlMacro::all() {
            assert_eq!(home_of(form.name), "(landin control)", "{}", form.name);
        }
    }
}
