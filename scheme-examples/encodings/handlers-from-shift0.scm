;; Deep effect handlers from shift0. A handler is a reset0 that is applied to its clause; performing
;; an effect removes that reset0 and takes the clause. To test them, the file goes on to define
;; shift0 and reset0 from the handlers, as an effect whose operand says what to do with `resume`.
(define effects (make-continuation-prompt-tag))

;; (clause operand resume) runs outside the handler, and `resume` brings the handler back.
(define (handle thunk clause)
  ((reset0-at effects (let ((result (thunk))) (lambda (clause) result)))
   clause))

(define (perform operand)
  (shift0-at effects k
    (lambda (clause) (clause operand (lambda (value) ((k value) clause))))))

(define-syntax reset0
  (syntax-rules () ((_ body) (handle (lambda () body) (lambda (use resume) (use resume))))))

(define-syntax shift0
  (syntax-rules () ((_ k body) (perform (lambda (k) body)))))
