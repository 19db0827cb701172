;;; Guile's prompts. Any object is a tag, and the handler gets the continuation before the values.
;;; A name with the prefix %ice-9: needs (use-modules (ice-9 control)).

(define make-prompt-tag
  (case-lambda
    (() (list "prompt"))
    ((stem) (list stem))))

;; This is not the tag of Landin's own `reset`, whose handler expects a thunk.
(define default-prompt-tag (make-parameter (make-prompt-tag)))

(define (call-with-prompt tag thunk handler)
  (%check-procedure 'call-with-prompt handler)
  (%prompt tag handler thunk))

(define (abort-to-prompt tag . results)
  (if (%prompt? tag)
      (%composable tag (lambda (k) (%abort tag (cons k results))))
      (%fail 'continuation "the continuation has no prompt with the tag" tag)))

;;; (ice-9 control)

(define (suspendable-continuation? tag)
  (not (%find-mark (%mark-chain) '%barrier tag)))

(define (%ice-9:abort . results) (apply abort-to-prompt (default-prompt-tag) results))

(define-syntax %ice-9:%
  (syntax-rules ()
    ((_ body) (%ice-9:% body %under-default-prompt))
    ((_ body handler) (%ice-9:% (default-prompt-tag) body handler))
    ((_ tag body handler) (call-with-prompt tag (lambda () body) handler))))

(define (%under-default-prompt k receiver) (%ice-9:% (receiver k)))

;; The handler of a `reset` removes it, so `shift` puts one around its own body too.
(define (reset* thunk) (%prompt (default-prompt-tag) %pass-continuation thunk))
(define (%pass-continuation k receiver) (receiver k))

(define (shift* receiver)
  (abort-to-prompt (default-prompt-tag)
                   (lambda (k)
                     (define (resume . results) (reset* (lambda () (%apply k results))))
                     (reset* (lambda () (receiver resume))))))

(define-syntax %ice-9:reset
  (syntax-rules () ((_ body1 body ...) (reset* (lambda () body1 body ...)))))

(define-syntax %ice-9:shift
  (syntax-rules () ((_ k body1 body ...) (shift* (lambda (k) body1 body ...)))))

(define-syntax let-escape-continuation
  (syntax-rules () ((_ k body1 body ...) (let/ec k body1 body ...))))
