;; The product of a list by non-tail recursion, which is left at the first zero.
(import (scheme base) (scheme write) (landin effects))
(define-effect (done result))
(define (product items)
  (if (= (car items) 0) (done 0) (* (car items) (product (cdr items)))))
(define items (do ((n 0 (+ n 1)) (items '() (cons n items))) ((> n 1000) items)))
(display (do ((turn 0 (+ turn 1)) (sum 0 (+ sum (handle (product items) ((done result) k result)))))
             ((= turn 30000) sum)))
(newline)
