;; What Landin promises beyond its models.
(include "parts/show.scm")

(show (bit-count 255) (bit-count -2) (bit-count (- (expt 2 70) 1)) (bitwise-or 1 2) (sort #(2 3 1) <))
(show (time (values 1 2)) (guard (e (#t (error-object-irritants e))) (assert (< 2 1))))
(show (match '(1 2 3) ((a . rest) rest)) (match '(1 2) ((a (= - b)) b)))

(define table (make-hash-table))
(for-each (lambda (key) (hash-table-set! table key key)) '(z 10 "m" a 2))
(hash-table-delete! table 10)
(hash-table-set! table 10 'again)
(hash-table-set! table 'z 'kept)
(show (hash-table->alist table))
