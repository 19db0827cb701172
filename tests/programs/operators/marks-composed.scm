#lang racket
;; A continuation that is composed in tail position joins its outermost marks to those there. Output: Racket 8.7.
(require racket/control racket/generator)
(define (all) (continuation-mark-set->list* #f '(a b)))
(define k
  (prompt (with-continuation-mark 'a 'inner (car (list ((control k k)))))))
(displayln (with-continuation-mark 'a 'outer (with-continuation-mark 'b 'outer (k all))))
(displayln (with-continuation-mark 'a 'outer (car (list (k all)))))
(displayln (continuation-mark-set->list (continuation-marks k) 'a))
(define later (prompt ((control k k))))
(displayln (with-continuation-mark 'a 'outer (later (lambda () (with-continuation-mark 'a 'new (all))))))
(displayln (with-continuation-mark 'a 1 (list (let/ec out (with-continuation-mark 'a 2 (list (continuation-mark-set->list (continuation-marks out) 'a)))))))
(displayln
 (let drain ((next (with-continuation-mark 'a 1
                     (car (list (with-continuation-mark 'b 2 (continuation-mark-set->iterator #f '(a b) '-)))))))
   (let-values (((marks rest) (next))) (if marks (cons marks (drain rest)) '()))))
