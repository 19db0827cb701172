;; All four pairs of operators from shift and reset, by the scheme of Kiselyov's talk. A capture
;; only sends a request to the nearest delimiter. Two handlers then decide what that means: `hr`
;; looks at what reaches a delimiter, and `hs` at what comes out of a continuation that was called.
;; This file defines shift and reset too, so it reaches the built-in ones by a tag of its own.
(define own (make-continuation-prompt-tag))

;; Calling the continuation gives a value or, if it captures, another request.
(define-record-type request
  (make-request continuation hs receiver removes?)
  request?
  (continuation request-continuation)
  (hs request-hs)
  (receiver request-receiver)
  (removes? request-removes?))

(define (capture hs removes? receiver)
  (shift-at own k (make-request k hs receiver removes?)))

(define (serve request)
  ((request-receiver request)
   (lambda (value) ((request-hs request) ((request-continuation request) value)))))

;; The delimiter goes only if both it and the capture are 0 forms.
(define (hr removable?)
  (lambda (result)
    (cond ((not (request? result)) result)
          ((and removable? (request-removes? result)) (serve result))
          (else ((hr removable?) (reset-at own (serve result)))))))

;; The built-in shift has put a delimiter around its continuation, and control must have none. So
;; a request that stops there is sent on, with the rest of the context added to its continuation.
(define (propagate result)
  (if (request? result)
      (shift-at own outer
        (make-request (lambda (value)
                        (reset-at own
                          (propagate (outer (propagate ((request-continuation result) value))))))
                      (request-hs result)
                      (request-receiver result)
                      (request-removes? result)))
      result))

(define-syntax reset (syntax-rules () ((_ body) ((hr #f) (reset-at own body)))))
(define-syntax reset0 (syntax-rules () ((_ body) ((hr #t) (reset-at own body)))))
(define-syntax prompt (syntax-rules () ((_ body) (reset body))))
(define-syntax prompt0 (syntax-rules () ((_ body) (reset0 body))))

(define-syntax shift (syntax-rules () ((_ k body) (capture (hr #f) #f (lambda (k) body)))))
(define-syntax shift0 (syntax-rules () ((_ k body) (capture (hr #t) #t (lambda (k) body)))))
(define-syntax control (syntax-rules () ((_ k body) (capture propagate #f (lambda (k) body)))))
(define-syntax control0 (syntax-rules () ((_ k body) (capture propagate #t (lambda (k) body)))))
