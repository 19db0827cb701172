(define items '())
(define (contents) items)
(define (push! item) (set! items (cons item items)))
(define (pop!) (set! items (cdr items)))

(define-syntax with-pushed
  (syntax-rules ()
    ((_ item body) (dynamic-wind (lambda () (push! item)) (lambda () body) pop!))))
