;; What `write` shows of shared data and of objects that have no written form.
(include "parts/show.scm")

(define shared (list 1))
(define cycle (list 1 2))
(set-cdr! (cdr cycle) cycle)
(write (list shared shared cycle))
(write-shared (list shared shared))
(display cycle)
(newline)
(show '|a b| (string->symbol "") '|1| "tab\there" #\x0 #\λ (bytevector 1 2) (read (open-input-string "#!fold-case AB")))
(define-record-type <point> (point x y) point? (x x) (y y))
(show (point 1 "a") (delay 1) (make-hash-table) (eof-object) car (void) (call/cc values))
(pretty-print
 '(define (walk tree)
    (cond ((null? tree) '()) ((pair? tree) (append (walk (car tree)) (walk (cdr tree)))) (else (list tree)))))
