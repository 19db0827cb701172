#lang racket
;; yield finds the innermost generator, runs winds, and takes several values. Output: Racket 8.7.
(require racket/control racket/generator)
(define (walk tree) (if (pair? tree) (for-each walk tree) (yield tree)))
(define outer
  (generator ()
    (let ((inner (generator () (walk '(1 (2 3))) 'end)))
      (dynamic-wind (lambda () (display "[")) (lambda () (yield (inner) (inner)) (yield (inner))) (lambda () (display "]"))))))
(displayln (call-with-values outer list))
(displayln (list (outer) (generator? outer) (generator? walk) (parameter? outer)))
(define cycle (sequence->repeated-generator "ab"))
(displayln (list (cycle) (cycle) (cycle)))
(define count (sequence->generator (in-generator (yield 'x) (walk '(y)))))
(displayln (list (count) (count) (eq? (count) (void)) (generator-state count)))
(define once (generator () (call-with-continuation-barrier (lambda () (yield 1)))))
(displayln (list (once) (with-handlers ((exn:fail:contract:continuation? (lambda (e) 'refused))) (once))))
