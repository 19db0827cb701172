;;; (landin effects): effect handlers, after Koka, Eff and OCaml 5.
;;;
;;; An effect is a procedure, and calling it performs the effect. A handler is a prompt with a new
;;; tag, and inside that a continuation mark for each effect that it handles. The mark's key is the
;;; effect, and its value is a procedure that captures up to the prompt and runs the clause. So an
;;; effect goes straight to the nearest handler that knows it, past any others.

(define (make-effect name)
  (define (effect . arguments)
    (let ((mark (%find-mark (%mark-chain) effect %no-tag)))
      (if (pair? mark)
          ((cdr mark) arguments)
          (%fail 'unhandled-effect "no handler for the effect" (cons name arguments)))))
  (unless (symbol? name) (%expected 'make-effect "a symbol" name))
  effect)

(define-syntax define-effect
  (syntax-rules ()
    ((_ (name . formals)) (define name (make-effect 'name)))))

(define (unhandled-effect? object) (%error-of-class? object '(unhandled-effect)))

;; Raises the object where the effect was performed.
(define (discontinue k object) (call-in-continuation k (lambda () (raise object))))

(define-syntax handle
  (syntax-rules () ((_ body clause ...) (%handler #t body #f () clause ...))))

(define-syntax handle-shallow
  (syntax-rules () ((_ body clause ...) (%handler #f body #f () clause ...))))

;; Sorts the clauses into the return clause, and pairs of an effect and a procedure. That takes the
;; resumption and then the effect's arguments.
(define-syntax %handler
  (syntax-rules (return once)
    ((_ deep? body on-return (done ...))
     (%with-effects deep? (list done ...) on-return (lambda () body)))
    ((_ deep? body #f done (return formals result1 result ...) clause ...)
     (%handler deep? body (lambda formals result1 result ...) done clause ...))
    ((_ deep? body on-return (done ...) ((effect . formals) (once k) result1 result ...) clause ...)
     (%handler deep? body on-return
               (done ... (cons effect
                               (lambda (resume . formals)
                                 (let ((k (%one-shot-resumption resume))) result1 result ...))))
               clause ...))
    ((_ deep? body on-return (done ...) ((effect . formals) k result1 result ...) clause ...)
     (%handler deep? body on-return
               (done ... (cons effect (lambda (k . formals) result1 result ...)))
               clause ...))
    ((_ deep? body on-return done clause1 clause ...)
     (syntax-error "expected ((effect . formals) k body ...) or one (return formals body ...), not"
                   clause1))))

(define (%one-shot-resumption k)
  (let ((used? #f))
    (%watched k (lambda ()
                  (when used? (%fail 'continuation "a one-shot resumption was used again"))
                  (set! used? #t)))))

;; A deep handler's resumption has the marks and the return clause in it, and puts the prompt back.
;; A shallow one must have none of them, so it is captured up to a second prompt inside the marks.
;; Clauses of both sorts run outside the handler, in tail position.
(define (%with-effects deep? clauses on-return thunk)
  (define tag (make-continuation-prompt-tag 'handler))
  (define (outside thunk) (%abort tag (list thunk)))
  (define (performer clause)
    (if deep?
        (lambda (arguments) (%shift0 tag (lambda (k) (%apply clause (cons k arguments)))))
        (lambda (arguments)
          (%control0 tag (lambda (k) (outside (lambda () (%apply clause (cons k arguments)))))))))
  (define (install clauses)
    (cond ((pair? clauses)
           (unless (procedure? (caar clauses)) (%expected 'handle "an effect" (caar clauses)))
           (%mark (caar clauses) (performer (cdar clauses)) (lambda () (install (cdr clauses)))))
          (deep? (thunk))
          (else (%prompt tag #t thunk))))
  ;; Of two clauses for one effect, the first is set last, and wins.
  (define (run) (install (reverse clauses)))
  (%prompt tag
           #t
           (if on-return
               (lambda ()
                 (let ((result (run)))
                   (outside (lambda () (%apply on-return (%values->list result))))))
               run)))
