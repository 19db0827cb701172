;; shift and reset from call/cc and one cell (the idea is Filinski's, "Representing monads").
;; call/cc captures too much, but what lies beyond a reset is never returned to: each body ends by
;; passing its value to the reset that waits on top of this stack.
(define waiting '())

(define (finish value)
  (let ((return (car waiting)))
    (set! waiting (cdr waiting))
    (return value)))

(define (delimit thunk)
  (call/cc (lambda (return)
             (set! waiting (cons return waiting))
             (finish (thunk)))))

(define (capture receiver)
  (call/cc (lambda (rest)
             (finish (receiver (lambda (value) (delimit (lambda () (rest value)))))))))

(define-syntax reset (syntax-rules () ((_ body) (delimit (lambda () body)))))
(define-syntax shift (syntax-rules () ((_ k body) (capture (lambda (k) body)))))
