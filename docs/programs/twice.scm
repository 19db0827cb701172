(define (twice) (+ 1 (reset (* 2 (shift c (c (c 10)))))))
