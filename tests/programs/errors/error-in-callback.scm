(define (key entry) (car entry))
(sort '((2) 1) (lambda (a b) (< (key a) (key b))))
