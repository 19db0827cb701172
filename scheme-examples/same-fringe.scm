;;; Do two trees have the same leaves in the same order? `shift` turns an ordinary walk into a lazy
;;; stream, so the comparison stops at the first difference.

(define visited 0)

(define (for-each-leaf visit tree)
  (cond ((pair? tree) (for-each-leaf visit (car tree)) (for-each-leaf visit (cdr tree)))
        ((not (null? tree)) (set! visited (+ visited 1)) (visit tree))))

;; The empty list, or a leaf paired with a thunk for the rest.
(define (fringe tree)
  (reset (for-each-leaf (lambda (leaf) (shift rest (cons leaf rest))) tree)
         '()))

(define (same-fringe? one other)
  (let compare ((as (fringe one)) (bs (fringe other)))
    (if (and (pair? as) (pair? bs))
        (and (eqv? (car as) (car bs)) (compare ((cdr as)) ((cdr bs))))
        (and (null? as) (null? bs)))))

(define (try one other)
  (set! visited 0)
  (let ((same? (same-fringe? one other)))
    (printf "~a after ~a leaves~%" (if same? "same" "different") visited)))

(try '((1 2) (3 (4))) '(1 (2 3) 4))
(try '(1 2) '(1 (2 3)))
(try (cons 'x (iota 10000)) (cons 'y (iota 10000)))
