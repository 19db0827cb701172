#lang racket
(require racket/control)

(define (walk tree)
  (cond [(null? tree) (void)]
        [(pair? tree) (walk (first tree)) (walk (cdr tree))]
        [else (shift k (cons tree (k (void))))]))

(displayln (reset (walk '((1 2) 3)) '()))
(displayln (prompt (+ 1 (control k (k (k 1))))))
(displayln (let/ec return (for-each (λ (x) (when (negative? x) (return x))) '(1 -2 3))))
(define ((adder a) b) (+ a b))
(printf "~a\n" ((adder 1) 2))
