(define (f g) ((lambda (x) (+ x 1)) (g)))
