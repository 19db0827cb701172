;; Wrong: the missing delimiter is put around the body of shift, which has one already, and not
;; around each call of the continuation.
(define-syntax reset (syntax-rules () ((_ body) (prompt body))))
(define-syntax shift (syntax-rules () ((_ k body) (control k (prompt body)))))
