;;; Promises. A chain of `delay-force` shares one state, and so is forced in constant space.

;; The state is (#t . value) or (#f . thunk), where the thunk gives a promise.
(define-record-type %opaque-promise
  (%make-promise state)
  promise?
  (state %promise-state %set-promise-state!))

(define-syntax delay-force
  (syntax-rules () ((_ expression) (%make-promise (cons #f (lambda () expression))))))

(define-syntax delay
  (syntax-rules () ((_ expression) (delay-force (%make-promise (cons #t expression))))))

(define (make-promise value)
  (if (promise? value) value (%make-promise (cons #t value))))

(define (force promise)
  (cond ((not (promise? promise)) promise)
        ((car (%promise-state promise)) (cdr (%promise-state promise)))
        (else
         ;; The thunk may force this same promise, and then that result stands.
         (let* ((next ((cdr (%promise-state promise))))
                (state (%promise-state promise)))
           (unless (promise? next) (%expected 'delay-force "a promise" next))
           (unless (car state)
             (set-car! state (car (%promise-state next)))
             (set-cdr! state (cdr (%promise-state next)))
             (%set-promise-state! next state))
           (force promise)))))
