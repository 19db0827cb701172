;;; Racket's `for` loops. Each is a `for/fold`, and that becomes nested named `let`s in which every
;;; call is a tail call. Nothing is assigned, so a continuation can re-enter a loop.

(define-syntax %racket:for/fold
  (syntax-rules ()
    ((_ ((name initial) ...) clauses body1 body ...)
     (let ((done (lambda (name ...) (values name ...))))
       (let ((name initial) ...)
         (%for (name ...) done done clauses () (body1 body ...)))))))

;; (%for (accumulator ...) next done (clause ...) (walk ...) body)
;;
;; `next` goes on to the next turn and `done` ends the whole loop; each takes the accumulators. The
;; clauses up to a keyword are gathered as walks, which then advance together. A walk is
;;
;;   ((binding ...) (position first more? following) (item value has-item?) (name ...))
(define-syntax %for
  (syntax-rules (#:when #:unless #:break %racket:in-range %racket:in-list)
    ((_ all next done (((name ...) sequence) clause ...) (walk ...) body)
     (%for all next done (clause ...)
           (walk ... (((parts (%walk 'for sequence)))
                      (at (vector-ref parts 0) ((vector-ref parts 1) at) ((vector-ref parts 3) at))
                      (item ((vector-ref parts 2) at) (not (eq? item %exhausted)))
                      (name ...)))
           body))
    ((_ all next done ((name (%racket:in-range end)) clause ...) walks body)
     (%for all next done ((name (%racket:in-range 0 end)) clause ...) walks body))
    ((_ all next done ((name (%racket:in-range start end)) clause ...) (walk ...) body)
     (%for all next done (clause ...)
           (walk ... (((low start) (high end)) (at low (< at high) (+ at 1)) (item at #t) (name)))
           body))
    ((_ all next done ((name (%racket:in-list items)) clause ...) (walk ...) body)
     (%for all next done (clause ...)
           (walk ... (((all-items (%checked 'in-list "a list" list? items)))
                      (at all-items (pair? at) (cdr at))
                      (item (car at) #t)
                      (name)))
           body))
    ((_ all next done ((name sequence) clause ...) walks body)
     (%for all next done (((name) sequence) clause ...) walks body))
    ((_ all next done () () (form ...)) (%for-body all next done () form ...))
    ((_ (accumulator ...) next done (#:when test clause ...) () body)
     (if test (%for (accumulator ...) next done (clause ...) () body) (next accumulator ...)))
    ((_ all next done (#:unless test clause ...) () body)
     (%for all next done (#:when (not test) clause ...) () body))
    ((_ (accumulator ...) next done (#:break test clause ...) () body)
     (if test (done accumulator ...) (%for (accumulator ...) next done (clause ...) () body)))
    ((_ all next done (clause1 clause ...) () body)
     (syntax-error "in a `for`, expected (name sequence), #:when, #:unless or #:break, not" clause1))
    ((_ (accumulator ...) next done clauses
        (((binding ...) (at first more? following) (item value has-item?) names) ...)
        body)
     (let (binding ... ...)
       (let turn ((accumulator accumulator) ... (at first) ...)
         (if (and more? ...)
             (let ((item value) ... (again (lambda (accumulator ...) (turn accumulator ... following ...))))
               (if (and has-item? ...)
                   (let-values ((names item) ...) (%for (accumulator ...) again done clauses () body))
                   (next accumulator ...)))
             (next accumulator ...)))))))

;; Gathers the forms of the body up to each #:break.
(define-syntax %for-body
  (syntax-rules (#:break)
    ((_ (accumulator ...) next done (before ...) #:break test form ...)
     (let ()
       before ...
       (if test (done accumulator ...) (%for-body (accumulator ...) next done () form ...))))
    ((_ () next done (before ...) last) (let () before ... last (next)))
    ((_ (accumulator) next done (before ...) last) (let () before ... (next last)))
    ((_ all next done (before ...) last) (let () before ... (call-with-values (lambda () last) next)))
    ((_ all next done (before ...) form1 form ...) (%for-body all next done (before ... form1) form ...))))

;;; The other loops

(define-syntax %racket:for
  (syntax-rules ()
    ((_ clauses body1 body ...) (begin (%racket:for/fold () clauses body1 body ...) (void)))))

(define-syntax %racket:for/list
  (syntax-rules ()
    ((_ clauses body ... last)
     (reverse (%racket:for/fold ((items '())) clauses body ... (cons last items))))))

(define-syntax %racket:for/vector
  (syntax-rules ()
    ((_ clauses body1 body ...) (list->vector (%racket:for/list clauses body1 body ...)))))

(define-syntax %racket:for/sum
  (syntax-rules ()
    ((_ clauses body ... last) (%racket:for/fold ((sum 0)) clauses body ... (+ sum last)))))

(define-syntax %racket:for/last
  (syntax-rules ()
    ((_ clauses body1 body ...) (%racket:for/fold ((result #f)) clauses body1 body ...))))

;; The loop ends as soon as the body has given a value that satisfies `stop?`.
(define-syntax %for-until
  (syntax-rules ()
    ((_ initial stop? clauses body ... last)
     (let ((result initial))
       (%for (result) values values clauses ()
             (body ... (define result last) #:break (stop? result) result))))))

(define-syntax %racket:for/and
  (syntax-rules () ((_ clauses body1 body ...) (%for-until #t not clauses body1 body ...))))

(define-syntax %racket:for/or
  (syntax-rules () ((_ clauses body1 body ...) (%for-until #f values clauses body1 body ...))))

(define-syntax %racket:for/first
  (syntax-rules () ((_ clauses body1 body ...) (%for-until #f %always clauses body1 body ...))))

;; Nests the clauses of a loop, by putting a #:when after each.
(define-syntax %nested
  (syntax-rules ()
    ((_ (loop ...) (done ...) () body ...) (loop ... (done ...) body ...))
    ((_ loop (done ...) ((names sequence) clause ...) body ...)
     (%nested loop (done ... (names sequence) #:when #t) (clause ...) body ...))
    ((_ loop (done ...) (keyword test clause ...) body ...)
     (%nested loop (done ... keyword test) (clause ...) body ...))))

(define-syntax %racket:for*
  (syntax-rules () ((_ clauses body1 body ...) (%nested (%racket:for) () clauses body1 body ...))))

(define-syntax %racket:for*/list
  (syntax-rules () ((_ clauses body1 body ...) (%nested (%racket:for/list) () clauses body1 body ...))))

(define-syntax %racket:for*/fold
  (syntax-rules ()
    ((_ accumulators clauses body1 body ...)
     (%nested (%racket:for/fold accumulators) () clauses body1 body ...))))
