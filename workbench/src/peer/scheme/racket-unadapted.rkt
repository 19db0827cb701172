;;; Racket's control operators as they are, for a program that uses marks, barriers or Racket's own
;;; handlers. It cannot use those of R7RS too.

(define %is-adapted? #f)
(define %false-friends '(expand with-exception-handler))

;; Landin's call/cc captures past every reset, so Racket's is given the tag of a prompt outside them all.
(define (call/cc receiver [tag %top]) (racket:call/cc receiver tag))
(define call-with-current-continuation call/cc)
(define-syntax-rule (let/cc k body ...) (call/cc (lambda (k) body ...)))

(define %dynamic-wind racket:dynamic-wind)
(define (%outermost thunk) (call-with-continuation-prompt thunk %top))

;; Only the driver uses this.
(define with-exception-handler call-with-exception-handler)
