;; flags:
;; At each of n levels, on the way in and out, a search for a mark that is far away or absent.
(define n 5000)
(define (look)
  (+ (continuation-mark-set-first #f 'far 0)
     (continuation-mark-set-first (current-continuation-marks) 'absent 0)))
(define (nest i layer)
  (if (= i 0) 0 (+ (look) (layer i (lambda () (nest (- i 1) layer))) (look))))
(define (try layer) (display (with-continuation-mark 'far 1 (nest n layer))))
(try (lambda (i thunk) (with-continuation-mark i i (thunk))))
(try (lambda (i thunk) (let/ec out (thunk))))
(try (lambda (i thunk) (dynamic-wind void thunk void)))
(try (lambda (i thunk) (with-continuation-mark 'near i (call/cc (lambda (k) (thunk)) (default-continuation-prompt-tag)))))
