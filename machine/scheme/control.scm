;;; Continuations, prompts and the delimited operators, built on the % operators of Core.
;;; This file serves both styles: the machines have a rule for each % operator, and CPS turns each
;;; into a call of cps-runtime.scm.

;;; Calling

(define apply
  (case-lambda
    ((procedure arguments) (%apply procedure arguments))
    ((procedure first . rest) (%apply procedure (%spread first rest)))))

(define (%spread first rest)
  (if (null? rest) first (cons first (%spread (car rest) (cdr rest)))))

(define (call-with-values producer consumer)
  (%apply consumer (%values->list (producer))))

;;; Full and escaping continuations

(define call-with-current-continuation
  (case-lambda
    ((receiver) (%call/cc receiver))
    ((receiver tag) (%call/cc-at tag receiver))))

(define call/cc call-with-current-continuation)

;; An escape is an abort to a prompt that nothing else can name, so it captures nothing. It is a
;; *proxy*, as continuations.scm explains.
(define (call/ec receiver)
  (let ((tag (make-continuation-prompt-tag 'escape)))
    (define (%proxy . results)
      (cond ((not (%prompt? tag))
             (%fail 'continuation "an escape continuation was called after its call/ec had ended"))
            ((and (pair? results) (null? (cdr results))) (%abort tag results))
            (else (%escape-with tag results))))
    (%prompt tag %escaped (lambda () (receiver %proxy)))))

(define %escaped
  (case-lambda
    ((result) result)
    ((request thunk) (thunk))))

(define (%escape-with tag results)
  (cond ((not (%request? results)) (%abort tag (list (%apply values results))))
        ((cadr results) (%abort tag results))
        (else (cons* 'escape tag (%from-prompt (%mark-chain) tag)))))

(define call-with-escape-continuation call/ec)

(define-syntax let/cc
  (syntax-rules () ((_ k body1 body ...) (%call/cc (lambda (k) body1 body ...)))))

(define-syntax let/ec
  (syntax-rules () ((_ k body1 body ...) (call/ec (lambda (k) body1 body ...)))))

(define (dynamic-wind before thunk after)
  (%check-procedure 'dynamic-wind thunk)
  (%check-procedure 'dynamic-wind after)
  (before)
  (let ((result (%wind (cons before after) thunk)))
    (after)
    result))

(define (%check-procedure who value)
  (unless (procedure? value) (%expected who "a procedure" value)))

;;; Prompts

(define (%tag who tag)
  (if (continuation-prompt-tag? tag) tag (%expected who "a prompt tag" tag)))

(define call-with-continuation-prompt
  (case-lambda
    ((thunk) (%prompt (%default-tag) #f thunk))
    ((thunk tag) (%prompt (%tag 'call-with-continuation-prompt tag) #f thunk))
    ((procedure tag handler . arguments)
     (when handler (%check-procedure 'call-with-continuation-prompt handler))
     (%prompt (%tag 'call-with-continuation-prompt tag)
              handler
              (lambda () (%apply procedure arguments))))))

(define (abort-current-continuation tag . results) (%abort tag results))

(define call-with-composable-continuation
  (case-lambda
    ((receiver) (%composable (%default-tag) receiver))
    ((receiver tag) (%composable tag receiver))))

(define continuation-prompt-available?
  (case-lambda
    ((tag) (%prompt? (%tag 'continuation-prompt-available? tag)))
    ((tag k)
     (unless (%continuation? k) (%expected 'continuation-prompt-available? "a continuation" k))
     (%holds-prompt? (%describe k) tag))))

(define (%holds-prompt? description tag)
  (pair? (%from-prompt (cddr description) (%tag 'continuation-prompt-available? tag))))

;;; The delimiters. reset and prompt are the same, and the 0 forms differ only in their handler.

(define-syntax reset
  (syntax-rules () ((_ body1 body ...) (%prompt (%default-tag) #f (lambda () body1 body ...)))))

(define-syntax prompt
  (syntax-rules () ((_ body1 body ...) (reset body1 body ...))))

(define-syntax reset0
  (syntax-rules () ((_ body1 body ...) (%prompt (%default-tag) #t (lambda () body1 body ...)))))

(define-syntax prompt0
  (syntax-rules () ((_ body1 body ...) (reset0 body1 body ...))))

(define-syntax reset-at
  (syntax-rules ()
    ((_ tag body1 body ...) (%prompt (%tag 'reset-at tag) #f (lambda () body1 body ...)))))

(define-syntax prompt-at
  (syntax-rules ()
    ((_ tag body1 body ...) (%prompt (%tag 'prompt-at tag) #f (lambda () body1 body ...)))))

(define-syntax reset0-at
  (syntax-rules ()
    ((_ tag body1 body ...) (%prompt (%tag 'reset0-at tag) #t (lambda () body1 body ...)))))

(define-syntax prompt0-at
  (syntax-rules ()
    ((_ tag body1 body ...) (%prompt (%tag 'prompt0-at tag) #t (lambda () body1 body ...)))))

;;; The four captures

(define-syntax shift-at
  (syntax-rules () ((_ tag k body1 body ...) (%shift tag (lambda (k) body1 body ...)))))

(define-syntax control-at
  (syntax-rules () ((_ tag k body1 body ...) (%control tag (lambda (k) body1 body ...)))))

(define-syntax shift0-at
  (syntax-rules () ((_ tag k body1 body ...) (%shift0 tag (lambda (k) body1 body ...)))))

(define-syntax control0-at
  (syntax-rules () ((_ tag k body1 body ...) (%control0 tag (lambda (k) body1 body ...)))))

(define-syntax shift
  (syntax-rules () ((_ k body1 body ...) (shift-at (%default-tag) k body1 body ...))))

(define-syntax control
  (syntax-rules () ((_ k body1 body ...) (control-at (%default-tag) k body1 body ...))))

(define-syntax shift0
  (syntax-rules () ((_ k body1 body ...) (shift0-at (%default-tag) k body1 body ...))))

(define-syntax control0
  (syntax-rules () ((_ k body1 body ...) (control0-at (%default-tag) k body1 body ...))))
