;; shift and reset from control and prompt. The delimiters are the same. The captures differ in one
;; thing: calling shift's continuation puts a delimiter around it.
(define-syntax reset
  (syntax-rules () ((_ body) (prompt body))))

(define-syntax shift
  (syntax-rules ()
    ((_ k body)
     (control bare
       (let ((k (lambda (value) (prompt (bare value)))))
         body)))))
