;;; SRFI 248: exception handlers that are given the delimited continuation of the raise.

;; The body runs under a mark. If the handler finds that on its own frame, `raise-continuable` was
;; called in tail position of the body, and the continuation is empty.
(define (with-unwind-handler handler thunk)
  (let ((tag (make-continuation-prompt-tag 'unwind-handler)))
    (define (unwind object)
      (call-with-immediate-continuation-mark
       '%unwind-handler
       (lambda (owner)
         (%shift0 tag (lambda (k) (handler object (if (eq? owner tag) (%marked-empty k) k)))))))
    (%check-procedure 'with-unwind-handler handler)
    (%prompt tag
             #t
             (lambda ()
               (with-exception-handler unwind (lambda () (%mark '%unwind-handler tag thunk)))))))

(define (%marked-empty k) (%attach (lambda results (%apply k results)) (list 'empty)))

(define (empty-continuation? k)
  (%check-procedure 'empty-continuation? k)
  (let ((data (%attached k)))
    (and data (eq? (car data) 'empty))))

(define-syntax %srfi-248:guard
  (syntax-rules (else)
    ((_ (object) body1 body ...) (guard (object) body1 body ...))
    ((_ (object (test . results) clause ...) body1 body ...)
     (guard (object (test . results) clause ...) body1 body ...))
    ((_ (object k clause ... (else result1 result ...)) body1 body ...)
     (with-unwind-handler (lambda (object k) (cond clause ... (else result1 result ...)))
                          (lambda () body1 body ...)))
    ((_ (object k clause ...) body1 body ...)
     (with-unwind-handler
      (lambda (raised resume)
        (let ((object raised) (k resume))
          (cond clause ... (else (call-with-values (lambda () (raise-continuable raised)) resume)))))
      (lambda () body1 body ...)))))
