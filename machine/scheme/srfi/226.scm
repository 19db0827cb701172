;;; SRFI 226, without its threads. Most of it is Racket's model, which the other files have. A name
;;; with the prefix %srfi-226: takes the place of Landin's own for a program that imports it.

;;; Continuations

(define call-with-non-composable-continuation %racket:call/cc)
(define (%srfi-226:call-with-current-continuation receiver) (%call/cc-at (%default-tag) receiver))
(define %srfi-226:call/cc %srfi-226:call-with-current-continuation)

(define (non-composable-continuation? value)
  (and (continuation? value)
       (memq (car (%description 'non-composable-continuation? value)) '(replacing escape))
       #t))

(define (call-in k procedure . arguments)
  (unless (non-composable-continuation? k) (%expected 'call-in "a non-composable continuation" k))
  (apply call-in-continuation k procedure arguments))

(define (return-to k . results) (apply call-in k values results))

(define-syntax unwind-protect
  (syntax-rules ()
    ((_ body cleanup ...)
     (dynamic-wind void
                   (lambda () (call-with-continuation-barrier (lambda () body)))
                   (lambda () cleanup ... #f)))))

;; This `shift` passes its body to the prompt's handler, whatever that is.
(define (%shift-through-handler tag receiver)
  (%composable tag
               (lambda (k)
                 (define (resume . results) (%prompt tag #f (lambda () (%apply k results))))
                 (%abort tag (list (lambda () (receiver resume)))))))

(define-syntax %srfi-226:shift-at
  (syntax-rules ()
    ((_ tag k body1 body ...) (%shift-through-handler tag (lambda (k) body1 body ...)))))

(define-syntax %srfi-226:shift
  (syntax-rules () ((_ k body1 body ...) (%srfi-226:shift-at (%default-tag) k body1 body ...))))

;;; Parameters and fluids

(define-syntax %srfi-226:parameterize
  (syntax-rules ()
    ((_ ((parameter value) ...) body1 body ...)
     (%with-all-bindings (list (%binding parameter value) ...) (lambda () body1 body ...)))))

(define make-thread-parameter make-parameter)

(define-syntax temporarily
  (syntax-rules ()
    ((_ ((parameter value) ...) body1 body ...)
     (%temporarily (list (cons parameter value) ...) (lambda () body1 body ...)))))

(define (%temporarily settings thunk)
  (define (swap!)
    (for-each (lambda (setting old) ((car setting) (cdr setting)) (set-cdr! setting old))
              settings
              (map (lambda (setting) ((car setting))) settings)))
  (dynamic-wind swap! thunk swap!))

;; A fluid is a name that reads and sets a parameter. Assigning it the private name %its-parameter
;; gives the parameter instead.
(define-syntax define-fluidified
  (syntax-rules ()
    ((_ name expression)
     (begin
       (define parameter expression)
       (define-syntax name
         (%variable-rules (%its-parameter)
           ((_) (parameter))
           ((_ %its-parameter) parameter)
           ((_ value) (parameter value))))))))

(define-syntax %its-parameter (syntax-rules ()))

(define-syntax fluid-parameter
  (syntax-rules () ((_ fluid) (set! fluid %its-parameter))))

(define-syntax define-fluid
  (syntax-rules ()
    ((_ name value converter ...) (define-fluidified name (make-parameter value converter ...)))))

(define-syntax define-thread-fluid
  (syntax-rules () ((_ name value converter ...) (define-fluid name value converter ...))))

(define-syntax %srfi-226:fluid-let
  (syntax-rules ()
    ((_ ((fluid value) ...) body1 body ...)
     (%racket:parameterize (((fluid-parameter fluid) value) ...) body1 body ...))))

(define-syntax fluid-let*
  (syntax-rules ()
    ((_ ((fluid value) ...) body1 body ...)
     (parameterize* (((fluid-parameter fluid) value) ...) body1 body ...))))

;; With one thread, a thread local is a box.
(define-record-type %opaque-thread-local (%thread-local value) thread-local? (value tlref tlset!))

(define make-thread-local
  (case-lambda
    ((value) (%thread-local value))
    ((value inheritable?) (%thread-local value))))

;;; Exceptions

(define (%initial-handler object) (%uncaught object))
(define (%handler-stack handlers) (append handlers (list %initial-handler)))
(define (exception-handler-stack) (%handler-stack (map car (%handlers))))

(define (current-exception-handler)
  (let ((entries (%handlers)))
    (if (null? entries) %initial-handler (car (car entries)))))

(define-syntax %srfi-226:guard
  (syntax-rules (else)
    ((_ (object clause ... (else result1 result ...)) body1 body ...)
     (%guard-within-prompt (lambda () body1 body ...)
                           (lambda (object raise-again) (cond clause ... (else result1 result ...)))))
    ((_ (object clause ...) body1 body ...)
     (%guard-within-prompt (lambda () body1 body ...)
                           (lambda (object raise-again) (cond clause ... (else (raise-again))))))))

;; The clauses run in the guard's continuation, or else directly inside a default prompt that comes
;; before it. The mark tells which.
(define (%guard-within-prompt body clauses)
  (let ((tag (make-continuation-prompt-tag 'guard)))
    (define (handler object)
      (let* ((bound (if (pair? (%find-mark (%mark-chain) tag (%default-tag))) tag (%default-tag)))
             (empty (%prompt bound #f (lambda () (%call/cc-at bound values)))))
        (%call/cc-at
         bound
         (lambda (k)
           (define (reinstate) (%call-in k (lambda () (raise-continuable object))))
           (define (raise-again)
             (cond ((%holds-barrier? k) (raise object))
                   ((eq? bound tag) (%prompt tag #t reinstate))
                   (else (reinstate))))
           (define (try-clauses) (clauses object raise-again))
           (if (eq? bound tag) (%abort tag (list try-clauses)) (%call-in empty try-clauses))))))
    (%prompt tag #t (lambda () (with-exception-handler handler (lambda () (%mark tag #t body)))))))

;;; Initial continuations and promises

;; Calls the thunk under a default prompt and a handler of its own, and then `done` with its result
;; or `failed` with a condition. The thunk is given a way to call another thunk instead of either.
(define (%run-initially thunk done failed)
  (let ((tag (make-continuation-prompt-tag 'initial)))
    (define (instead thunk) (%abort tag (list thunk)))
    (define (handler object)
      (instead (lambda () (failed (make-uncaught-exception-condition object)))))
    (%prompt tag
             #t
             (lambda ()
               (let ((result (with-exception-handler handler (lambda () (reset (thunk instead))))))
                 (instead (lambda () (done result))))))))

(define (call-in-initial-continuation thunk)
  (%run-initially (lambda (instead) (thunk)) values raise-continuable))

(define (%srfi-226:make-promise . results) (%make-promise (cons #t (%apply values results))))

(define-syntax %srfi-226:delay
  (syntax-rules ()
    ((_ body1 body ...) (%delay-initially (current-parameterization) (lambda () body1 body ...)))))

;; A promise whose body failed becomes one that raises the same condition whenever it is forced.
(define (%delay-initially parameterization thunk)
  (define (failing condition)
    (%make-promise (cons #f (lambda () (%srfi-226:make-promise (raise-continuable condition))))))
  (delay-force
   (%run-initially (lambda (instead)
                     (call-with-parameterization parameterization
                                                 (lambda () (%mark '%forcing instead thunk))))
                   %srfi-226:make-promise
                   failing)))

;; In tail position of a promise's body it hands the new promise over, as `delay-force` would.
(define (%srfi-226:force promise)
  (unless (promise? promise) (%expected 'force "a promise" promise))
  (call-with-immediate-continuation-mark
   '%forcing
   (lambda (instead) (if instead (instead (lambda () promise)) (force promise)))))

;;; Conditions. There are no compound conditions, so each is an error object.

(define (make-continuation-violation tag)
  (%make-error 'continuation "a continuation was misused, under the tag" (list tag)))

(define (continuation-violation? object) (%error-of-class? object '(continuation)))

(define (continuation-violation-prompt-tag object)
  (unless (continuation-violation? object)
    (%expected 'continuation-violation-prompt-tag "a continuation violation" object))
  (let ((irritants (error-object-irritants object)))
    (if (pair? irritants) (car irritants) (%default-tag))))

(define (make-uncaught-exception-condition reason)
  (%make-error 'uncaught "nothing in the initial continuation caught" (list reason)))

(define (uncaught-exception-condition? object) (%error-of-class? object '(uncaught)))

(define (uncaught-exception-condition-reason object)
  (if (uncaught-exception-condition? object)
      (car (error-object-irritants object))
      (%expected 'uncaught-exception-condition-reason "an uncaught-exception condition" object)))

(define (%context-condition marks parameterization handlers)
  (let ((object (%make-error 'general "a condition that has only a context" '())))
    (%set-error-context! object (vector marks parameterization handlers))
    object))

(define (make-continuation-marks-condition marks) (%context-condition marks #f #f))
(define (make-parameterization-condition parameterization) (%context-condition #f parameterization #f))
(define (make-exception-handler-stack-condition handlers) (%context-condition #f #f handlers))

(define (continuation-marks-condition? object) (and (%raised-context object 0) #t))
(define (parameterization-condition? object) (and (%raised-context object 1) #t))
(define (exception-handler-stack-condition? object) (and (%raised-context object 2) #t))

(define (%context-part who object index)
  (or (%raised-context object index) (%expected who "a condition that has this part" object)))

(define (condition-continuation-marks object) (%context-part 'condition-continuation-marks object 0))
(define (condition-parameterization object) (%context-part 'condition-parameterization object 1))

(define (condition-exception-handler-stack object)
  (%context-part 'condition-exception-handler-stack object 2))

;;; Times

(define-record-type %opaque-time (%time seconds) time? (seconds %time-seconds))

(define (current-time) (%time (current-second)))
(define (seconds+ time seconds) (%time (+ (%time-seconds time) seconds)))
