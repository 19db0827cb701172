;;; Factorial with no recursion, no loop and no assignment: call/cc alone repeats.

;; `label` returns its own continuation together with the first values. Calling that continuation
;; makes it return again, with new ones.
(define (label . initial)
  (call/cc (lambda (again) (apply values again initial))))

(define (factorial n)
  (let-values (((again n product) (label n 1)))
    (if (= n 0)
        product
        (again again (- n 1) (* n product)))))

(displayln (map factorial '(0 1 5 10)))
(displayln (factorial 30))
