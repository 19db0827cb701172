;; The names beyond R7RS that Chez Scheme has too, or has in another form than Racket.
(include "parts/show.scm")

(show (1+ 1) (-1+ 1) (list-sort > '(1 3 2)) (sort < '(2 1)) (list-sort < 'x))
(show (format #f "~a ~d" 'a 10) (with-output-to-string (lambda () (format #t "~s" "b"))))
(show (let ((port (open-output-string))) (format port "~a" 1) (get-output-string port)))
(show (assert (memv 2 '(1 2))) (assert (= 1 2)) (guard (e (#t (error? e))) (error 'who "message" 1)))
(show (let ((name (gensym))) (eq? name (string->symbol (symbol->string name)))))
(show (equal? (box '(1)) (box '(1))) (box "b"))
(pretty-print '(define (f x) (g x "s")))
