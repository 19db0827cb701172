//! Every term of a trace has the program's value.

use pretty_assertions::assert_eq;
use serde_json::Value;

use crate::support::piped;
use crate::trace::{column, json};

/// What docs/stepper.md says that the two forms of notation mean, and a way to run one term.
const NOTATION: &str = "
(define top (make-continuation-prompt-tag))
(define-syntax abort-to-top (syntax-rules () ((_ e) (abort/cc top (lambda () (reset e))))))
(define-syntax with-outer-handler (syntax-rules () ((_ e) e)))
(define-syntax answer (syntax-rules () ((_ e) (begin (write (prompt-at top (reset e))) (newline)))))
";

fn runnable(step: &Value) -> String {
    let definitions = step["where"].as_array().unwrap();
    let pairs = column(definitions, "name").into_iter().zip(column(definitions, "value"));
    let bindings: String = pairs.map(|(name, value)| format!("({name} {value})")).collect();
    format!("(answer (letrec* ({bindings}) {}))\n", step["term"].as_str().unwrap())
}

#[track_caller]
fn assert_terms_agree(definitions: &str, expression: &str, answer: &str) {
    let program = format!("{definitions}\n{expression}");
    assert_eq!(piped(&["run", "-e", &program], "").output().trim_end(), answer);
    let first_line = definitions.lines().count().max(1) + 1;
    let is_of_expression = |step: &Value| {
        step["place"].as_str().and_then(|place| place.split(':').nth(1)?.parse().ok())
            >= Some(first_line)
    };
    for flags in [&[][..], &["--only", "control"]] {
        let steps = json(flags, &program);
        let start =
            if flags.is_empty() { steps.iter().position(is_of_expression).unwrap() } else { 0 };
        let terms: Vec<_> = steps[start..].iter().map(runnable).collect();
        assert!(terms.len() > 2 || !flags.is_empty(), "{steps:#?}");
        let ran = piped(&["run", "-"], &format!("{NOTATION}{definitions}\n{}", terms.concat()));
        let answers: Vec<_> = ran.out.lines().collect();
        for (index, term) in terms.iter().enumerate() {
            assert_eq!(answers.get(index), Some(&answer), "{term}{}", ran.err);
        }
    }
}

#[test]
fn the_four_captures() {
    for (delimit, capture, answer) in [
        ("reset", "shift", "(a (b (1 (2 (c 0 0)))))"),
        ("prompt", "control", "(a (b (2 (1 (c 0 0)))))"),
        ("reset0", "shift0", "(a (b (1 (2 (c 0 0)))))"),
        ("prompt0", "control0", "(a (2 (b (1 (c 0 0)))))"),
    ] {
        assert_terms_agree(
            &format!("(define (emit x) ({capture} k (list x (k 0))))"),
            &format!(
                "({delimit} (list 'a ({delimit} (list 'b ({delimit} (list 'c (emit 1) (emit 2)))))))"
            ),
            answer,
        );
    }
}

#[test]
fn tags_aborts_and_composable_continuations() {
    let tag = "(define p (make-continuation-prompt-tag))";
    assert_terms_agree(tag, "(+ 1 (reset-at p (* 2 (reset (- (shift-at p k (k (k 3))))))))", "13");
    let local = "(let ((q (make-continuation-prompt-tag 'q)))
        (call-with-continuation-prompt
          (lambda () (+ 1 (reset (abort-current-continuation q 2 3)))) q *))";
    assert_terms_agree("", local, "6");
    let composable = "(- (reset (* 2 (call-with-composable-continuation (lambda (k) (k 3))))))";
    assert_terms_agree("", composable, "-12");
    assert_terms_agree(tag, "(- (reset-at p (* 2 (call/cc (lambda (k) (+ 1 (k 3))) p))))", "-6");
}

#[test]
fn full_and_escaping_continuations() {
    assert_terms_agree("", "(+ 1 (reset (* 2 (call/cc (lambda (k) (+ 100 (k 5)))))))", "11");
    assert_terms_agree("", "(let ((x (let/cc k k))) (if (procedure? x) (x 4) (* x x)))", "16");
    assert_terms_agree(
        "",
        "(+ 1 (let/ec out (for-each (lambda (x) (when (> x 1) (out x))) '(1 2 3))))",
        "3",
    );
}

#[test]
fn winds_handlers_and_parameters() {
    let wind = "(define (wind thunk) (dynamic-wind (lambda () (+ 1 1)) thunk (lambda () (+ 2 2))))";
    assert_terms_agree(wind, "(+ 1 (reset (wind (lambda () (* 2 (shift k (k (k 5))))))))", "21");
    assert_terms_agree(wind, "(+ 1 (call/cc (lambda (k) (wind (lambda () (k 2))))))", "3");
    assert_terms_agree(wind, "(+ 1 (let/ec k (wind (lambda () (k 2)))))", "3");
    let guard = "(let ((n 2)) (+ 1 (guard (e ((number? e) (* n e))) (- (raise (+ n 1))))))";
    assert_eq!(
        column(&json(&[], guard), "term")[1],
        "(+ 1 (guard (e ((number? e) (* 2 e))) (- (raise (+ 2 1)))))"
    );
    assert_terms_agree("", guard, "7");
    let passing = "(guard (a ((number? a) (* 2 a))) (+ 1 (guard (b ((pair? b) 0)) (- (raise 4)))))";
    assert_terms_agree("", passing, "8");
    assert_terms_agree("", "(+ 1 (guard (e (else (* 2 e))) (- (raise 3))))", "7");
    let handler =
        "(with-exception-handler (lambda (e) (* e 2)) (lambda () (+ 1 (raise-continuable 3))))";
    assert_terms_agree("", handler, "7");
    let parameter =
        "(parameterize ((p 2)) (+ (p) (reset (parameterize ((p 3)) (* (shift k (k (p))) (p))))))";
    assert_terms_agree("(define p (make-parameter 1))", parameter, "8");
}

#[test]
fn marks_barriers_fluids_and_guiles_prompts() {
    let marks = "(with-continuation-mark 'a 1 (with-continuation-mark 'a (+ 1 1)
        (reset (with-continuation-mark 'a 3
          (list (shift k (with-continuation-mark 'a 4 (k 5))) (continuation-mark-set->list #f 'a))))))";
    assert_terms_agree("", marks, "(5 (3))");
    let replaced = json(&[], "(with-continuation-mark 'a 1 (with-continuation-mark 'a 2 (+ 1 2)))");
    assert_eq!(column(&replaced, "rule")[..2], ["mark", "δ"]);
    assert_eq!(column(&replaced, "term")[1], "(with-continuation-mark 'a 2 (+ 1 2))");
    let barrier =
        "(+ 1 (call/cc (lambda (k) (call-with-continuation-barrier (lambda () (* 2 (k 3)))))))";
    assert_terms_agree("", barrier, "4");
    assert_terms_agree(
        "(define f (make-fluid 1))",
        "(with-fluids ((f 2)) (+ 1 (fluid-ref f)))",
        "3",
    );
    let prompt =
        "(call-with-prompt 'p (lambda () (+ 1 (abort-to-prompt 'p 2))) (lambda (k v) (k (k v))))";
    assert_terms_agree("", prompt, "4");
}

#[test]
fn closures_recursion_and_the_library() {
    let parity = "(letrec ((e? (lambda (n) (or (= n 0) (o? (- n 1)))))
                           (o? (lambda (n) (and (> n 0) (e? (- n 1))))))
                    (list (e? 3) (do ((i 0 (+ i 1)) (s '() (cons i s))) ((= i 2) s))))";
    assert_terms_agree("", parity, "(#f (1 0))");
    let either = "(define (either a b) (shift k (append (k a) (k b))))";
    let all = "(reset (list (map (lambda (x) (either x (- x))) '(1 2))))";
    assert_terms_agree(either, all, "((1 2) (1 -2) (-1 2) (-1 -2))");
    let data = "(let ((fs (list car (case-lambda ((x) x) (all all)) (vector 'a cdr))))
                  (list ((car fs) '((b . 1))) (apply (cadr fs) 1 '(2)) `(\"s\" ,@(cdr '(0 #\\a #(1))))))";
    assert_terms_agree("", data, "((b . 1) (1 2) (\"s\" #\\a #(1)))");
}

#[test]
fn macros_with_values_put_in() {
    let definitions = "(define (id x) x)
        (define-syntax both (syntax-rules () ((_ e) (list e e))))
        (define-syntax either (syntax-rules () ((_ a b) (let ((t a)) (if t t b)))))";
    assert_terms_agree(definitions, "(reset (both (shift k (cons 0 (k 1)))))", "(0 0 1 1)");
    assert_terms_agree(definitions, "(let* ((u (id #f)) (t (id 5))) (either (id u) t))", "5");
    let clauses = "(let ((x (id 2)))
        (cond ((id #f) 0)
              ((assv x '((2 . b))) => (lambda (p) (case (id (cdr p)) ((a) 1) (else (match (id p) ((n . _) (* n x)))))))))";
    assert_terms_agree(definitions, clauses, "4");
    let template =
        "(let ((x (id 1))) `(let ((,x ,(id 2))) (,@(id '(3)) (when ,(id 4)) . ,(id 5))))";
    assert_terms_agree(definitions, template, "(let ((1 2)) (3 (when 4) . 5))");
}

#[test]
fn no_variable_captures_what_is_put_under_it() {
    let definitions = "(define x 100)
        (define (twice f) (lambda (x) (when #t (f (f x)))))
        (define (pair-with v) (lambda (list) (cons list v)))";
    assert_terms_agree(definitions, "((twice (lambda (y) (+ x y))) 1)", "201");
    assert_terms_agree(definitions, "(length ((pair-with (list car)) 1))", "2");
    assert_terms_agree(definitions, "((lambda (if) (+ (or ((twice -) if) 0) if)) 1)", "2");
}

#[test]
fn more_variables_than_a_frame_copies() {
    let all = |each: fn(usize) -> String| (0..70).map(each).collect::<Vec<_>>().join(" ");
    let (bindings, uses) = (all(|n| format!("(v{n} {n})")), all(|n| format!("v{n}")));
    let expression =
        format!("(let ({bindings}) (+ (reset (- (shift k (k ((lambda () (+ {uses}))))))) {uses}))");
    assert_terms_agree("", &expression, "0");
}

/// Runs each term on its own, with its `where` as definitions after the program's.
#[track_caller]
fn assert_terms_with_state_agree(definitions: &str, expression: &str, answer: &str) {
    let program = format!("{}\n{expression}", definitions.replace('\n', " "));
    assert_eq!(piped(&["run", "-e", &program], "").output().trim_end(), answer);
    let steps = json(&[], &program);
    let start = steps.iter().position(|s| s["place"].as_str().is_some_and(|p| p.contains(">:2:")));
    assert!(steps.len() - start.unwrap() > 2, "{steps:#?}");
    for step in &steps[start.unwrap()..] {
        assert_eq!(step["abbreviated"], false, "{step}");
        let store = step["where"].as_array().unwrap();
        let pairs = column(store, "name").into_iter().zip(column(store, "value"));
        let store: String = pairs.map(|(name, value)| format!("(define {name} {value})")).collect();
        let term = step["term"].as_str().unwrap();
        let ran = piped(&["run", "-"], &format!("{NOTATION}{definitions} {store} (answer {term})"));
        assert_eq!(ran.out.trim_end(), answer, "{step}\n{}", ran.err);
    }
}

const POINT: &str =
    "(define-record-type point (make-point y x) point? (x x set-x!) (y y) (z z set-z!))";

#[test]
fn a_shared_object_that_changes_has_a_name() {
    let steps = json(&[], "(let ((p (list 1))) (set-car! p 2) (car p))");
    assert_eq!(column(&steps, "term")[1..], ["(begin (set-car! p₁ 2) (car p₁))", "(car p₁)", "2"]);
    assert_eq!([1, 2].map(|step| &steps[step]["where"][0]["value"]), ["'(1)", "'(2)"]);
    for (make, change, read, answer) in [
        ("(list 1 car)", "(set-car! o 2)", "(car o)", "2"),
        ("(list 1 2 3)", "(append! (cdr o) '(4))", "(length o)", "4"),
        ("(vector 1 2)", "(vector-fill! o 7)", "(vector-ref o 1)", "7"),
        ("(make-string 2 #\\a)", "(string-set! o 0 #\\b)", "(string->symbol o)", "ba"),
        ("(bytevector 1)", "(bytevector-u8-set! o 0 2)", "(bytevector-u8-ref o 0)", "2"),
        ("(list (box 1))", "(set-box! (car o) 2)", "(unbox (car o))", "2"),
        (
            "(make-point 1 2)",
            "(begin (set-z! o 3) (set-x! o 4))",
            "(list (x o) (y o) (z o))",
            "(4 1 3)",
        ),
        ("(make-hash-table)", "(hash-table-set! o '(a) car)", "(hash-table-keys o)", "((a))"),
        (
            "(alist->hash-table '((a . 1) (b 2)) eq?)",
            "(hash-table-delete! o 'a)",
            "(hash-table-values o)",
            "((2))",
        ),
    ] {
        let local = format!("((lambda (o) {change} {read}) {make})");
        assert_terms_with_state_agree(POINT, &local, answer);
        let global = format!(
            "{POINT} (define o {make}) (define (change o) {change}) (define (read) {read})"
        );
        assert_terms_with_state_agree(&global, "(begin (change o) (read))", answer);
    }
}

#[test]
fn sharing_that_only_identity_can_tell() {
    let id = "(define (id x) x)";
    for make in
        ["(list 1)", "'(1)", "(string #\\a)", "(vector)", "(lambda (x) x)", "(make-point 1 2)"]
    {
        let both = format!("((lambda (a b) (list (eq? (id a) a) (eq? (id a) b))) {make} (list 1))");
        assert_terms_with_state_agree(&format!("{id} {POINT}"), &both, "(#t #f)");
    }
    let tail =
        "(let* ((a (list 2)) (b (cons 0 (cons 1 (id a))))) (pair? (memq (id (cddr b)) (list a))))";
    assert_terms_with_state_agree(id, tail, "#t");
    let record = "(define-record-type unit (unit) unit?)";
    let same = "((lambda (a) (list (equal? (id a) a) (equal? a (id (unit))))) (unit))";
    assert_terms_with_state_agree(&format!("{id} {record}"), same, "(#t #f)");
    let globals = "(define (literal) '(1 2)) (define all (list (list 1))) (define (one) (car all))";
    assert_terms_with_state_agree(
        globals,
        "(list (eq? (cdr (literal)) (cdr (literal))) (eq? (one) (one)))",
        "(#t #t)",
    );
}

#[test]
fn code_that_runs_again_sees_the_same_object() {
    let bump = "(define (bump! b) (set-box! b (+ 1 (unbox b))) (unbox b))";
    let closure = "(let ((f ((lambda (b) (lambda () (bump! b))) (box 0)))) (f) (f))";
    assert_terms_with_state_agree(bump, closure, "2");
    let context = "((lambda (b) (reset (shift k (list (k 0) (k 0))) (bump! b))) (box 0))";
    assert_terms_with_state_agree(bump, context, "(1 2)");
    let literal = "(define (count) (let ((c '(0))) (set-car! c (+ 1 (car c))) (car c)))";
    assert_terms_with_state_agree(literal, "(begin (count) (count) (count))", "3");
    let local = "(let ((count (lambda () (let* ((c '(0))) (set-car! c (+ 1 (car c))) (car c))))) (count) (count))";
    assert_terms_with_state_agree("", local, "2");
}

#[test]
fn assigned_globals_have_definitions() {
    let counters = "(define n 0) (define (tick) (set! n (+ n 1)) n)
        (define next (let ((i 10)) (lambda () (set! i (+ i 1)) i)))
        (define-syntax double! (syntax-rules () ((_ v) (set! v (* 2 v))))) (define m 3)";
    assert_terms_with_state_agree(
        counters,
        "(list (tick) (next) (begin (double! m) (tick)) (next) m)",
        "(1 11 2 12 6)",
    );
    let wrapped = "(let ((old f)) (set! f (lambda () (+ 1 (old)))) (f))";
    assert_terms_with_state_agree("(define (f) 1)", wrapped, "2");
    let again = "(let ((k #f) (n 0)) (+ (call/cc (lambda (c) (set! k c) 0))) (set! n (+ n 1)) (if (< n 2) (k 0) n))";
    assert_terms_with_state_agree("", again, "2");
}

#[test]
fn cycles_are_equations_to_read_and_are_tied_to_run() {
    let ring = "(let ((p (list 1 2))) (set-cdr! (cdr p) p) (list-ref p 5))";
    let text = piped(&["trace", "-"], ring).output();
    assert!(text.contains("where p₁ = (cons* 1 2 p₁)"), "{text}");
    let node = "(define-record-type node (make-node parent) node? (parent parent) (children children set-children!))";
    for (definitions, expression, answer) in [
        ("", ring, "2"),
        ("", "(let ((p (circular-list 1 2 3))) (- (list-ref p 7)))", "-2"),
        ("", "(let ((p '#0=(1 2 . #0#))) (- (list-ref p 7)))", "-2"),
        (
            "",
            "(let ((a (vector 1 0)) (b (box 0))) (vector-set! a 1 b) (set-box! b (list a)) (eq? (vector-ref (car (unbox b)) 1) b))",
            "#t",
        ),
        (
            "",
            "(let ((t (make-hash-table eq?))) (hash-table-set! t 'self t) (eq? t (hash-table-ref t 'self)))",
            "#t",
        ),
        (
            node,
            "(let* ((root (make-node #f)) (leaf (make-node root))) (set-children! root (list leaf)) (eq? leaf (car (children (parent leaf)))))",
            "#t",
        ),
    ] {
        assert_terms_with_state_agree(definitions, expression, answer);
    }
}

#[test]
fn nothing_is_named_that_the_program_could_not_tell_from_a_copy() {
    for test in [
        "(null? a)",
        "(eq? (car a) 'x)",
        "(memq 'x a)",
        "(equal? a '(x))",
        "(vector-set! (vector 0) 0 a)",
    ] {
        let steps = json(&[], &format!("((lambda (a) (if {test} (append a a) a)) (list 'y 2))"));
        assert!(column(&steps, "where").iter().all(|store| store == "[]"), "{steps:#?}");
    }
}
