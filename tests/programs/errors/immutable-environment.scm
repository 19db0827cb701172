(eval '(define x 1) (environment '(scheme base)))
