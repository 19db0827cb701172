;; Wrong: the delimiter that a continuation brings back is a reset, which no later shift0 can
;; remove. It takes three captures to see that.
(define-syntax reset0 (syntax-rules () ((_ body) (prompt0 body))))

(define-syntax shift0
  (syntax-rules ()
    ((_ k body) (control0 bare (let ((k (lambda (value) (reset (bare value))))) body)))))
