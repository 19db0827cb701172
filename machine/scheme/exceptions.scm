;;; Exceptions. `raise` and `error` are primitives that fail, and the machine passes the raised
;;; object to %raise.
;;;
;;; Each installed handler has an *entry*, which is one of these:
;;;
;;;   (handler)
;;;   (handler catch)       a guard; `catch` passes an object straight to its clauses: see %decline
;;;   (handler . wants?)    a handler that is passed over unless it wants the object, as in Guile

(define with-exception-handler
  (case-lambda
    ((handler thunk)
     (%check-procedure 'with-exception-handler handler)
     (%on-error! %raise)
     (%handle (list handler) thunk))
    ((handler thunk keyword . options)
     (%with-handler-options handler thunk (cons keyword options)))))

;; Raises an error of a class that `error` does not give.
(define (%fail class message . irritants) (raise (%make-error class message irritants)))

(define (%error-of-class? object classes)
  (and (error-object? object) (memq (%error-class object) classes) #t))

;; Calls (use handler object) with the innermost handler hidden.
(define (%with-handler object use)
  (let ((entries (%handlers)))
    (if (or (null? entries) (procedure? (cdr (car entries))))
        (%with-willing-handler entries object use)
        (%mask (car entries) (lambda () (use (car (car entries)) object))))))

;; The handlers are asked while all of them are still in force.
(define (%with-willing-handler entries object use)
  (define (unwilling? entry) (and (procedure? (cdr entry)) (not ((cdr entry) object))))
  (let search ((willing entries))
    (cond ((null? willing) (%uncaught object))
          ((unwilling? (car willing)) (search (cdr willing)))
          (else
           (let hide ((rest entries))
             (%mask (car rest)
                    (lambda ()
                      (if (eq? rest willing) (use (car (car rest)) object) (hide (cdr rest))))))))))

(define (raise-continuable object)
  (%with-handler object (lambda (handler object) (handler object))))

(define (%raise object)
  (when (car %context-recorder) ((car %context-recorder) object))
  (%with-handler object
                 (lambda (handler object)
                   (handler object)
                   (%fail 'non-continuable
                          "a handler returned from a raise that cannot continue:"
                          object))))

;; The *context* of an error is a vector of the marks, the parameterization and the handlers where
;; it was first raised. It is recorded only once a program has mentioned a way to read it.
(define %context-recorder (list #f))

(define %raised-context
  (begin (set-car! %context-recorder %record-context!)
         (lambda (object index)
           (and (error-object? object)
                (%error-context object)
                (vector-ref (%error-context object) index)))))

(define (%record-context! object)
  (when (and (error-object? object) (not (%error-context object)))
    (%set-error-context!
     object
     (vector (current-continuation-marks) (current-parameterization) (map car (%handlers))))))

;; The clauses run in the guard's own continuation. If none applies, the object must be raised again
;; in the continuation of the raise. `resume` reinstates that as call/cc would, so that its winds
;; stay the same ones. `catch` then returns the entries of any outer guards that have declined the
;; object in the meantime.
(define (%guard body clauses)
  (let ((tag (make-continuation-prompt-tag 'guard)))
    (define (catch object)
      (%call/cc-at tag
                   (lambda (k)
                     (define winds (%wind-depth))
                     (define (resume passed) (%prompt tag #t (lambda () (k passed))))
                     (define (try-clauses)
                       (let ((left (and (not (= winds (%wind-depth))) k)))
                         (clauses object (lambda () (%decline object resume left)))))
                     (%abort tag (list try-clauses)))))
    (define (handler object) (%raise-past (catch object) object))
    (%on-error! %raise)
    (%prompt tag #t (lambda () (%handle (list handler catch) body)))))

;; With an else clause nothing is raised again, so nothing need be captured.
(define (%guard-all body clauses)
  (let ((tag (make-continuation-prompt-tag 'guard)))
    (define (catch object) (%abort tag (list object)))
    (%on-error! %raise)
    (%prompt tag clauses (lambda () (%handle (list catch catch) body)))))

;; Called when no clause of a guard applies. If the next handler is a guard too, going back to the
;; raise and out again would make n nested guards cost n². Only the thunks of a dynamic-wind could
;; observe that round trip. So unless a wind was left, the next guard gets the object directly from
;; here. If one was, `left` is the continuation of the raise. When that lies behind a barrier there
;; is no way back, and the object is raised from here.
(define (%decline object resume left)
  (let* ((entries (%handlers)) (next (and (pair? entries) (car entries))))
    (cond ((and left (%holds-barrier? left)) (raise object))
          ((or left (not next) (not (pair? (cdr next)))) (resume '()))
          (else (resume (cons next (%mask next (lambda () ((cadr next) object)))))))))

;; Raises the object again, skipping the handlers that have already declined it.
(define (%raise-past entries object)
  (if (null? entries)
      (raise-continuable object)
      (%mask (car entries) (lambda () (%raise-past (cdr entries) object)))))

(define-syntax guard
  (syntax-rules (else)
    ((_ (object clause ... (else result1 result ...)) body1 body ...)
     (%guard-all (lambda () body1 body ...)
                 (lambda (object) (cond clause ... (else result1 result ...)))))
    ((_ (object clause ...) body1 body ...)
     (%guard (lambda () body1 body ...)
             (lambda (object raise-again) (cond clause ... (else (raise-again))))))))
