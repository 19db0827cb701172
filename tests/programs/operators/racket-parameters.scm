#lang racket
;; Setting and deriving parameters. Output: Racket 8.7.
(require racket/control racket/generator)
(define p (make-parameter 1 add1))
(define q (make-derived-parameter p (lambda (v) (* v 10)) list))
(q 2)
(displayln (list (p) (q) (parameterize ((q 3)) (list (p) (q))) (parameter? q) (parameter? car)))
(displayln (parameterize* ((p 1) (p (p))) (p)))
(define k (parameterize ((p 5)) (reset (parameterize () ((shift k k))))))
(displayln (k p))
(define text (open-output-string))
(parameterize ((current-output-port (current-output-port))) (current-output-port text) (display "kept"))
(displayln (get-output-string text))
