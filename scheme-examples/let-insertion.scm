;;; A code generator that names each intermediate result. `shift` reaches out of the expression
;;; that is being built and wraps a `let` around it, so the output is in A-normal form.

(define counter 0)

(define (named code)
  (set! counter (+ counter 1))
  (let ((name (string->symbol (format "t~a" counter))))
    (shift k `(let ((,name ,code)) ,(k name)))))

(define (normalise term) (reset (operation term)))

;; A `let` must not leave its branch or its lambda, so each of those has a `reset` of its own.
(define (operation term)
  (match term
    (`(lambda ,parameters ,body) `(lambda ,parameters ,(normalise body)))
    (`(if ,test ,yes ,no) `(if ,(operand test) ,(normalise yes) ,(normalise no)))
    ((? pair?) (map operand term))
    (_ term)))

(define (operand term)
  (if (pair? term) (named (operation term)) term))

(displayln (normalise '(+ (* a a) (f (g b)))))
(displayln (normalise '(lambda (n) (if (zero? n) 1 (* n (fact (- n 1)))))))
