;; Wrong: nothing delimits the continuation when it is called, so a capture inside it takes in the
;; caller too. No program with a single capture can tell. ../shift-from-control.scm mends it.
(define-syntax reset (syntax-rules () ((_ body) (prompt body))))
(define-syntax shift (syntax-rules () ((_ k body) (control k body))))
