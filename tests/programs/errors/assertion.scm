(define (check n) (assert (> n 0)))
(check 0)
