#lang racket
;; A long search leaves its answer behind, and that must hold only for its own key and tag. Output: Racket 8.7.
(require racket/control racket/generator)
(define tag (new-prompt))
(define (bury n thunk) (if (= n 0) (thunk) (car (list (with-continuation-mark 'filler n (bury (- n 1) thunk))))))
(define (ask) (list (continuation-mark-set-first #f 'a 'none) (continuation-mark-set-first #f 'a 'none tag)
                    (continuation-mark-set-first #f 'b 'none)))
(define k
  (prompt-at tag
    (with-continuation-mark 'a 'far
      (list (reset (bury 40 (lambda () (displayln (list (ask) (ask))) ((control k k)))))))))
(displayln (prompt-at tag (with-continuation-mark 'a 'near (list ((car k) ask)))))
(displayln (prompt-at tag (with-continuation-mark 'b 'other (list ((car k) ask)))))
(displayln (continuation-mark-set-first (with-continuation-mark 'a 1 (prompt-at tag (current-continuation-marks tag))) 'a 'none))
