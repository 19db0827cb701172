;; A slice enters its winds anew, so a jump to where it was captured leaves them and enters the old.
(define tag (make-continuation-prompt-tag))

(define (in-a-wind thunk)
  (reset-at tag (dynamic-wind (lambda () (display "<")) thunk (lambda () (display ">"))))
  (newline))

(in-a-wind (lambda () (call/cc (lambda (out) (shift-at tag k (k 1)) (out 1)))))
(in-a-wind (lambda () (call/cc (lambda (out) (control-at tag k (list (k 1))) (out 1)))))

;; With a tag, the jump goes to whichever prompt is nearest, and keeps the winds that are there.
(in-a-wind (lambda () (call/cc (lambda (out) (shift-at tag k (k 1)) (out 1)) tag)))
(in-a-wind (lambda () (call/cc (lambda (out) (out 1)) tag)))
