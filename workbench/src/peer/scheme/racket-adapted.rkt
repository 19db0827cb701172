;;; Racket's control operators, adapted to Landin's meanings and to the handlers of handlers.scm.

(define %is-adapted? #t)
(define %false-friends '(expand))

;; Landin's call/cc captures past every reset, so Racket's is given the tag of a prompt outside them all.
(define (call/cc receiver [tag %top])
  (racket:call/cc (lambda (k) (receiver (lambda results (%jump tag k results)))) tag))
(define call-with-current-continuation call/cc)
(define-syntax-rule (let/cc k body ...) (call/cc (lambda (k) body ...)))

;; On a jump, Racket 8.7 takes two prompts in the same place for one, whatever their tags. So a jump
;; goes by way of an empty continuation, unless that would leave a wind.
(define (%jump tag k results)
  (if (zero? %winds)
      ((call-with-continuation-prompt (lambda () ((racket:call/cc (lambda (empty) (lambda () empty)) tag))) tag)
       (lambda () (apply k results)))
      (apply k results)))

;; For the same reason, the prompt of an escape or a guard has a frame of its own.
(define %frames 0)
(define (%in-frame thunk) (begin0 (thunk) (set! %frames (add1 %frames))))
(define (call/ec receiver) (%in-frame (lambda () (racket:call/ec receiver))))
(define-syntax-rule (let/ec k body ...) (call/ec (lambda (k) body ...)))

;; If `parameterize` is in tail position of a prompt, a jump runs the after thunks inside it without
;; its bindings.
(define-syntax-rule (parameterize bindings body ...)
  (%in-frame (lambda () (racket:parameterize bindings body ...))))

(define %winds 0)
(define (%dynamic-wind before thunk after)
  (racket:dynamic-wind (lambda () (before) (set! %winds (add1 %winds)))
                       thunk
                       (lambda () (set! %winds (sub1 %winds)) (after))))

(define (%outermost thunk) (call-with-continuation-prompt (lambda () (%trapping thunk)) %top))

;; Passes the errors of Racket's own procedures to the handlers of handlers.scm.
(define (%trapping thunk)
  (call-with-exception-handler (lambda (problem) (%trapping (lambda () (raise problem)))) thunk))

;; Some of those errors are raised behind a continuation barrier.
(define (%can-capture? tag)
  (with-handlers ([exn:fail:contract:continuation? (lambda (problem) #f)])
    (call-with-composable-continuation values tag)))

;; The list of handlers is kept up to date by winds, because Racket 8.7 can list its own continuation
;; marks wrongly once a continuation has been composed.
(define %handler-marks '())
(define (%with-mark key value thunk)
  (racket:dynamic-wind (lambda () (set! %handler-marks (cons value %handler-marks)))
                       thunk
                       (lambda () (set! %handler-marks (cdr %handler-marks)))))
(define (%marks key) %handler-marks)
