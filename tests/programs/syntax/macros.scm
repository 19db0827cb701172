;; Macros that define macros and variables, and the procedure `expand`.
(define (show x) (write x) (newline))
(define-syntax define-counter
  (syntax-rules ()
    ((_ next) (begin (define count 0) (define (next) (set! count (+ count 1)) count)))))
(define count 'mine)
(define-counter left)
(define-counter right)
(show (list (left) (left) (right) count))
(define-syntax define-lister
  (syntax-rules ()
    ((_ name tag ...)
     (define-syntax name (syntax-rules ::: () ((_ item :::) '(tag ... item :::)))))))
(define-lister tagged a b)
(show (tagged 1 2))
;; Whether two identifiers have one binding, asked through a literal.
(define-syntax if-same
  (syntax-rules ()
    ((_ a b yes no)
     (let-syntax ((test (syntax-rules (a) ((_ a) yes) ((_ other) no)))) (test b)))))
(show (list (if-same x x 'same 'different) (if-same x y 'same 'different)))
(show (letrec-syntax ((even (syntax-rules () ((_) #t) ((_ x . rest) (odd . rest))))
                      (odd (syntax-rules () ((_) #f) ((_ x . rest) (even . rest)))))
        (list (even a b) (even a b c))))
(show (let ((x 1) (xs '(2 3)))
        `(a ,x ,@xs #(,x ,@xs) . ,x)))
(show (equal? (let ((x 1)) `(a `(b ,(c ,x)))) '(a `(b ,(c 1)))))
(define-syntax twice (syntax-rules () ((_ e) (lambda (x) (e (e x))))))
(show (expand '(lambda (x) (twice x))))
