;; call/cc from shift, in a program whose only delimiter is the top level. The capture is undone at
;; once by calling k. To jump is to capture whatever is current, drop it, and call k in its place.
(define (call/cc receiver)
  (shift k (k (receiver (lambda (value) (shift dropped (k value)))))))
