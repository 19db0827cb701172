;; Wrong: the cell remembers only the latest reset, so an outer one is lost.
(define return #f)

(define (delimit thunk)
  (call/cc (lambda (k)
             (set! return k)
             (let ((value (thunk))) (return value)))))

(define-syntax reset (syntax-rules () ((_ body) (delimit (lambda () body)))))

(define-syntax shift
  (syntax-rules ()
    ((_ k body)
     (call/cc (lambda (rest)
                (let* ((k (lambda (value) (reset (rest value)))) (value body))
                  (return value)))))))
