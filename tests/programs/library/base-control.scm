(import (scheme base) (scheme case-lambda) (scheme lazy) (scheme write))
(include "parts/show.scm")

(define-record-type point (make-point y x) point? (x point-x set-point-x!) (y point-y))
(define-record-type other (make-other) other?)
(define p (make-point 1 2))
(set-point-x! p 3)
(show (point-x p) (point-y p) (point? p) (other? p) (vector? p) (point? 1) (point-x (make-other)))

(define-values (one two . others) (values 1 2 3 4))
(show one two others (values) (let-values (((a . b) (values 1 2)) (all (values))) (list a b all)))
(show (let*-values (((a b) (values 1 2)) ((a) (+ a b))) a) (let-values (((a b) (values 1))) a))

(define arity (case-lambda ((a) 'one) ((a b) 'two) ((a b c . d) d)))
(show (arity 1) (arity 1 2) (arity 1 2 3 4) (arity))
(show (case 3 ((1 2) 'low) ((3) => -) (else 'high)) (cond ((assv 1 '((1 . a))) => cdr)) (and) (or))

(define width (make-parameter 1 (lambda (n) (* n 2))))
(show (width) (parameterize ((width 5)) (width)) (width))

(define (caught thunk) (guard (e (#t e)) (thunk)))
(let ((e (caught (lambda () (error "went wrong:" 1 "two")))))
  (show (error-object? e) (error-object-message e) (error-object-irritants e) (read-error? e) (file-error? e)))
(show (caught (lambda () (raise 'plain))) (error-object? 'plain)
      (with-exception-handler (lambda (n) (* n 2)) (lambda () (+ 1 (raise-continuable 20))))
      (guard (e ((symbol? e) 'outer)) (guard (e ((string? e) 'inner)) (raise 'x)))
      (guard (e ((assq 'a e) => cdr)) (raise '((a . 1)))))

(define forced 0)
(define promise (delay (begin (set! forced (+ forced 1)) forced)))
(define (count-down n) (if (= n 0) (delay 'end) (delay-force (count-down (- n 1)))))
(show (force promise) (force promise) (promise? promise) (force (make-promise 1)) (force (count-down 1000)))
(show (cond-expand ((and r7rs (not no-such-feature) (library (scheme base))) 'yes) (else 'no))
      (and (memq 'r7rs (features)) #t))
