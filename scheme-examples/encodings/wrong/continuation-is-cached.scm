;; Wrong: a continuation that is called again with the same value gives its earlier result, and so
;; skips its effects.
(define-syntax reset (syntax-rules () ((_ body) (prompt body))))

(define (cached procedure)
  (let ((known '()))
    (lambda (value)
      (unless (assv value known)
        (let ((result (procedure value))) (set! known (cons (cons value result) known))))
      (cdr (assv value known)))))

(define-syntax shift
  (syntax-rules ()
    ((_ k body) (control bare (let ((k (cached (lambda (value) (prompt (bare value)))))) body)))))
