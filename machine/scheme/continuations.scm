;;; Continuations as objects to ask about, barriers, and one-shot continuations.
;;;
;;; Some continuations are not captured by Core, but are procedures of the library: escapes, and
;;; those that may be used only once. Such a *proxy* is known by the name %proxy. It is asked things
;;; by a call with two arguments, of which the first is %request. If the second is a thunk, it calls
;;; that in the continuation. If it is #f, it returns a description, as %describe does.

(define %request (list 'request))
(define (%request? arguments) (and (pair? arguments) (eq? (car arguments) %request)))

(define (%description who k)
  (case (%continuation-sort k)
    ((captured) (%describe k))
    ((proxy) (k %request #f))
    (else (%expected who "a continuation" k))))

;; As in Racket, what `shift` captures is a procedure that calls a continuation, and not itself one.
(define (continuation? value)
  (case (%continuation-sort value)
    ((captured) (not (eq? (car (%describe value)) 'delimited)))
    ((proxy) #t)
    (else #f)))

(define (call-in-continuation k procedure . arguments)
  (%check-procedure 'call-in-continuation procedure)
  (let ((thunk (if (null? arguments) procedure (lambda () (%apply procedure arguments)))))
    (case (%continuation-sort k)
      ((captured) (%call-in k thunk))
      ((proxy) (k %request thunk))
      (else (%expected 'call-in-continuation "a continuation" k)))))

;;; Barriers

(define (call-with-continuation-barrier thunk)
  (%check-procedure 'call-with-continuation-barrier thunk)
  (%wind (cons #f %at-barrier) (lambda () (%mark '%barrier #t thunk))))

;; A jump out calls this as an after thunk. The two things that a barrier forbids pass an argument.
(define %at-barrier
  (case-lambda
    (() #f)
    ((capture?)
     (%fail 'continuation
            (if capture?
                "a composable continuation cannot be captured across a continuation barrier"
                "a jump cannot enter a continuation barrier")))))

(define (%holds-barrier? k)
  (let search ((chain (cddr (%describe k))))
    (and (pair? chain)
         (or (assq '%barrier (or (%link-marks (car chain)) '())) (search (cdr chain))))))

;;; One-shot continuations

;; A proxy for k that calls (use!) before each resumption.
(define (%watched k use!)
  (define (%proxy . results)
    (cond ((not (%request? results)) (use!) (%apply k results))
          ((cadr results) (use!) (%call-in k (cadr results)))
          (else (%describe k))))
  %proxy)

;; A normal return uses the continuation up too, so it needs a frame. A call in tail position of
;; another has the same continuation, which it finds in a mark, and so adds no frame. As in Chez, a
;; second use fails only when it has arrived.
(define (call/1cc receiver)
  (%check-procedure 'call/1cc receiver)
  (call-with-immediate-continuation-mark
   '%one-shot
   (lambda (same)
     (if same
         (receiver same)
         (let* ((used? #f)
                (result
                 (%call/cc
                  (lambda (k)
                    (define (refuse) (%fail 'continuation "a one-shot continuation was used again"))
                    (let ((once (%watched k (lambda () (when used? (%call-in k refuse))))))
                      (%mark '%one-shot once (lambda () (receiver once))))))))
           (set! used? #t)
           result)))))
