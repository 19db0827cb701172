;;; Racket's exceptions, on Landin's handlers and error objects. The class of an error object says
;;; which `exn` structure it stands for.

;;; Handlers

(define-syntax with-handlers
  (syntax-rules ()
    ((_ ((test handler) ...) body1 body ...)
     (%with-handlers (list (cons test handler) ...) #f (lambda () body1 body ...)))))

(define-syntax with-handlers*
  (syntax-rules ()
    ((_ ((test handler) ...) body1 body ...)
     (%with-handlers (list (cons test handler) ...) #t (lambda () body1 body ...)))))

;; The tests run after the escape, and an object that passes none is raised again from there.
(define (%with-handlers clauses in-tail? thunk)
  (define (select object)
    (let try ((rest clauses))
      (cond ((null? rest) (raise object))
            ((not ((caar rest) object)) (try (cdr rest)))
            (in-tail? ((cdar rest) object))
            (else (%not-in-tail ((cdar rest) object))))))
  (if (null? clauses) (thunk) (%guard-all thunk select)))

;; What the handler returns goes to the next one. An exception that the handler itself lets out
;; ends the program.
(define (call-with-exception-handler handler thunk)
  (define (handle object)
    (with-exception-handler
     (lambda (nested)
       (%uncaught (%make-error 'general "an exception handler raised" (list nested))))
     (lambda () (handler object))))
  (define (pass-on object)
    (raise (if (%raised-behind-barrier? object)
               (call-with-continuation-barrier (lambda () (handle object)))
               (handle object))))
  (%check-procedure 'call-with-exception-handler handler)
  (%not-in-tail (with-exception-handler pass-on thunk)))

;; Racket's primitives raise with no barrier, and so does (raise object #f).
(define (%raised-behind-barrier? object)
  (let ((mark (%find-mark (%mark-chain) '%no-barrier %no-tag)))
    (not (or (exn:fail:contract? object) (and (pair? mark) (eq? (cdr mark) object))))))

;;; Raising

(define %racket:raise
  (case-lambda
    ((object) (raise object))
    ((object barrier?)
     (if barrier? (raise object) (%mark '%no-barrier object (lambda () (raise object)))))))

(define (%racket:error first . rest) (raise (%racket-error 'general first rest)))
(define (raise-user-error first . rest) (raise (%racket-error 'user first rest)))

;; A template with no directive keeps its irritants, as Landin's `error` has it.
(define (%racket-error class first rest)
  (define (named text) (string-append (symbol->string first) ": " text))
  (cond ((not (symbol? first)) (%make-error class first rest))
        ((null? rest) (%make-error class (string-append "error: " (symbol->string first)) '()))
        ((not (string? (car rest))) (%make-error class first rest))
        ((memv #\~ (string->list (car rest)))
         (%make-error class (named (%format-as-racket (car rest) (cdr rest))) '()))
        (else (%make-error class (named (car rest)) (cdr rest)))))

;;; Structures

(define (exn? object) (error-object? object))
(define (exn:fail? object) (and (exn? object) (not (%error-of-class? object '(exn)))))

(define (exn:fail:contract? object)
  (%error-of-class? object '(contract range divide-by-zero arity variable continuation)))

(define (exn:fail:contract:arity? object) (%error-of-class? object '(arity)))
(define (exn:fail:contract:continuation? object) (%error-of-class? object '(continuation)))
(define (exn:fail:contract:divide-by-zero? object) (%error-of-class? object '(divide-by-zero)))
(define (exn:fail:contract:variable? object) (%error-of-class? object '(variable)))
(define (exn:fail:filesystem? object) (%error-of-class? object '(file)))
(define (exn:fail:read? object) (%error-of-class? object '(read)))
(define (exn:fail:syntax? object) (%error-of-class? object '(syntax)))
(define (exn:fail:user? object) (%error-of-class? object '(user)))

;; Ctrl-C ends the run, and is never raised.
(define (exn:break? object) #f)

(define (exn-message object)
  (unless (exn? object) (%expected 'exn-message "an exn" object))
  (let ((port (open-output-string)))
    (%print-as-racket (error-object-message object) port 'display)
    (for-each (lambda (irritant) (write-char #\space port) (%print-as-racket irritant port 'print))
              (error-object-irritants object))
    (get-output-string port)))

(define (exn-continuation-marks object)
  (or (%raised-context object 0)
      (%expected 'exn-continuation-marks "an exn whose marks were recorded" object)))

(define (%make-exn who class message marks)
  (unless (string? message) (%expected who "a string" message))
  (unless (continuation-mark-set? marks) (%expected who "a continuation mark set" marks))
  (let ((object (%make-error class message '())))
    (%set-error-context! object (vector marks #f #f))
    object))

(define (exn message marks) (%make-exn 'exn 'exn message marks))
(define (exn:fail message marks) (%make-exn 'exn:fail 'general message marks))
(define (exn:fail:contract message marks) (%make-exn 'exn:fail:contract 'contract message marks))
(define (exn:fail:user message marks) (%make-exn 'exn:fail:user 'user message marks))

(define make-exn exn)
(define make-exn:fail exn:fail)
(define make-exn:fail:contract exn:fail:contract)
(define make-exn:fail:user exn:fail:user)
