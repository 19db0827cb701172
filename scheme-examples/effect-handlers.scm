;;; Deep effect handlers. An effect is a prompt tag; performing it is `shift0` to that tag, so a
;;; clause runs outside its handler and resuming puts the handler back.

(define (perform effect . request)
  (shift0-at effect resume (lambda (clause) (clause request resume))))

;; The prompt gives a function of the clause, which is how `perform` gets hold of it.
(define (handle effect return clause body)
  (define (interpret step)
    (step (lambda (request resume)
            (clause request (lambda (value) (interpret (resume value)))))))
  (interpret (reset0-at effect
               (let ((result (body)))
                 (lambda (clause) (return result))))))

(define state (make-continuation-prompt-tag 'state))
(define choice (make-continuation-prompt-tag 'choice))

;; The handled computation is a function of the state.
(define (with-state initial body)
  ((handle state
           (lambda (result) (lambda (now) result))
           (lambda (request resume)
             (match request
               (`(get) (lambda (now) ((resume now) now)))
               (`(put ,next) (lambda (now) ((resume #f) next)))))
           body)
   initial))

(define (with-every-choice body)
  (handle choice list (lambda (options resume) (append-map resume options)) body))

(define (spend)
  (let ((price (perform choice 1 2 3)))
    (perform state 'put (- (perform state 'get) price))
    (perform state 'get)))

;; The order of the handlers decides whether the branches share the state.
(printf "a purse each: ~a~%" (with-every-choice (lambda () (with-state 10 spend))))
(printf "one purse:    ~a~%" (with-state 10 (lambda () (with-every-choice spend))))
