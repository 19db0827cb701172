;; A jump is on its way when a wind's thunk is captured. Resumed inside other winds, it leaves those.
(define pause (make-continuation-prompt-tag))

(define (say . words) (for-each display words) (display " "))
(define (noting name thunk)
  (dynamic-wind (lambda () (say "in-" name)) thunk (lambda () (say "out-" name))))

(define (leaving)
  (call/cc
   (lambda (out)
     (let ((rest (noting 'a
                         (lambda ()
                           (reset-at pause
                             (dynamic-wind (lambda () #f)
                                           (lambda () (out 'arrived))
                                           (lambda () (shift-at pause k k))))))))
       (noting 'b (lambda () (rest #f)))))))
(display (leaving))
(newline)

;; A before thunk that ends elsewhere has entered its extent there, so its after thunk runs too.
(define (entering)
  (define again #f)
  (define entries 0)
  (define (before)
    (set! entries (+ entries 1))
    (say "in-" entries)
    (when (= entries 2) (shift-at pause k k)))
  (let ((rest (reset-at pause
                (dynamic-wind before
                              (lambda () (call/cc (lambda (k) (set! again k) #f)))
                              (lambda () (say "out-" entries))))))
    (cond ((= entries 1) (again 'back))
          ((procedure? rest) (noting 'b (lambda () (rest #f))))
          (else rest))))
(display (entering))
(newline)
