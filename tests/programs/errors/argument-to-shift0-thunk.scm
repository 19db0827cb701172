;; shift0 aborts with a thunk that the program did not write, and a prompt's handler can call it.
(define tag (make-continuation-prompt-tag))
(define (misuse thunk) (list (thunk 2)))
(call-with-continuation-prompt (lambda () (shift0-at tag k 1)) tag misuse)
