;; An abort is on its way out when an after thunk is captured. Wherever that is resumed, the abort
;; goes on to the nearest prompt there. If there is none, it fails before it leaves anything.
(define target (make-continuation-prompt-tag))
(define pause (make-continuation-prompt-tag))

(define (noting name thunk)
  (dynamic-wind (lambda () #f) thunk (lambda () (display name) (display " "))))

(define rest-of-abort
  (call-with-continuation-prompt
   (lambda ()
     (reset-at pause
       (dynamic-wind (lambda () #f)
                     (lambda () (abort-current-continuation target 'arrived))
                     (lambda () (shift-at pause k k)))))
   target
   (lambda (value) 'first-prompt)))

(display (call-with-continuation-prompt (lambda () (noting 'left (lambda () (rest-of-abort #f))))
                                        target
                                        list))
(newline)

(display (call/ec
          (lambda (escape)
            (noting 'left
                    (lambda ()
                      (with-exception-handler
                       (lambda (error) (display "failed ") (escape 'no-prompt))
                       (lambda () (rest-of-abort #f))))))))
(newline)
