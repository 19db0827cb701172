;;; The control operators of a program in CPS, in plain Scheme. This file is not translated: each
;;; operator is written with its continuation k as its first parameter. It follows Dybvig, Peyton
;;; Jones and Sabry, "A monadic framework for delimited continuations", and shares nothing with the
;;; machines' own rules for control.
;;;
;;; A continuation k is a procedure, and nothing can look inside a procedure or cut it in two. So
;;; the continuation is cut in advance, wherever a program may later want to find something in it:
;;; at each prompt, dynamic-wind, parameter binding and handler. The k that the program passes
;;; around is only the innermost piece. The other pieces wait in the *metacontinuation*, a list of
;;; records, innermost first. For
;;;
;;;   (+ 1 (reset (* 2 (parameterize ((p 3)) (- (f))))))
;;;
;;; f is called with
;;;
;;;   k = (- [])     metacontinuation = bind p to 3 | prompt   | the top level's prompt
;;;                                     (* 2 [])    | (+ 1 []) | return to the host
;;;
;;; Every piece ends in %pop, which takes a record off the list and goes on with the piece that
;;; waits there. The rest is list surgery:
;;;
;;; - To install a prompt, push a record that holds k, and call the body with %pop for its k.
;;; - To capture up to a prompt, take k and the records in front of the prompt: a *slice*.
;;; - To abort, drop those records. Each dynamic-wind among them runs its after thunk.
;;; - To resume a slice, push a record that holds the caller's k, push the slice's records, and
;;;   call the slice's k. Each dynamic-wind among them runs its before thunk. That first record is
;;;   a prompt for shift, and for control a *seam*, which does nothing but hold the caller's k.
;;; - call/cc takes k and the whole list, which is never changed in place.
;;;
;;; The paper passes the list as a second continuation. Here it is in a register, so that code
;;; which uses no control operator never sees it.
;;;
;;; Translated procedures expect a k, so this file calls only primitives and its own helpers.

;; A primitive that is used as a value is a translated procedure, and so takes a k. An exported
;; program has no other form of these three. The first two never use their k.
(define %missing-prompt %no-prompt)
(define %signal-error error)
(define %pack-values values)

;;;; Records

;; kind      key        value
;; prompt    the tag    the abort handler: a procedure, #t for reset0 or #f for reset
;; seam
;; wind      an extent  whether it is a stand-in; an extent is a pair of a before and an after thunk
;; bind      a fixnum   the parameter's value
;; handle    the entry
;; mask      the entry
(define (%meta-record kind key value k) (vector kind key value k))
(define (%meta-kind record) (vector-ref record 0))
(define (%meta-key record) (vector-ref record 1))
(define (%meta-value record) (vector-ref record 2))
(define (%meta-k record) (vector-ref record 3))

(define (%meta-prompt? record tag)
  (and (eq? (%meta-key record) tag) (eq? (%meta-kind record) 'prompt)))

(define (%meta-wind? record) (eq? (%meta-kind record) 'wind))

;;;; The metacontinuation

;; Each element is a record paired with the view from inside it: the bindings, handlers and winds
;; that it and all outer records put in force. So no look-up walks the list. A slice takes only the
;; records, and gets new views where it is resumed.
(define %meta-register (list '()))
(define (%meta) (car %meta-register))
(define (%meta-set! meta) (set-car! %meta-register meta))
(define (%meta-top meta) (car (car meta)))

(define (%view meta) (if (null? meta) '#(#f () ()) (cdr (car meta))))
(define (%view-bindings view) (vector-ref view 0))
(define (%view-handlers view) (vector-ref view 1))
(define (%view-winds view) (vector-ref view 2))

(define (%view-inside record meta)
  (let* ((view (%view meta))
         (bindings (%view-bindings view))
         (handlers (%view-handlers view))
         (winds (%view-winds view))
         (kind (%meta-kind record))
         (key (%meta-key record)))
    (cond ((eq? kind 'bind) (vector (%trie-add bindings key (%meta-value record)) handlers winds))
          ((eq? kind 'handle) (vector bindings (cons key handlers) winds))
          ((eq? kind 'wind) (vector bindings handlers (%winds-add winds record meta)))
          ((and (pair? handlers) (eq? (car handlers) key)) (vector bindings (cdr handlers) winds))
          (else view))))

;; A record that would change nothing is left out, so that loops run in bounded space: a seam with
;; nothing waiting in it, and a reset directly inside another of the same tag.
(define (%meta-add record meta)
  (let ((kind (%meta-kind record)) (nothing-waits? (eq? (%meta-k record) %pop)))
    (cond ((eq? kind 'prompt)
           (if (and nothing-waits?
                    (not (%meta-value record))
                    (%meta-prompt? (%meta-top meta) (%meta-key record))
                    (not (%meta-value (%meta-top meta))))
               meta
               (cons (cons record (%view meta)) meta)))
          ((eq? kind 'seam) (if nothing-waits? meta (cons (cons record (%view meta)) meta)))
          (else (cons (cons record (%view-inside record meta)) meta)))))

(define (%push! record) (%meta-set! (%meta-add record (%meta))))

(define (%pop value)
  (let ((meta (%meta)))
    (%meta-set! (cdr meta))
    ((%meta-k (%meta-top meta)) value)))

(define (%under k kind key value thunk)
  (%push! (%meta-record kind key value k))
  (thunk %pop))

;; Runs one top-level form and returns its value. Its last k is the only one that returns.
(define (%top-level form)
  (%meta-set! '())
  (%under (lambda (value) value) 'prompt (%default-tag) #f form))

;;;; Prompts and aborts

(define (%prompt k tag handler thunk) (%under k 'prompt tag handler thunk))

;; The part of the list that starts with the nearest prompt for the tag, or #f.
(define (%meta-find meta tag)
  (and (pair? meta) (if (%meta-prompt? (%meta-top meta) tag) meta (%meta-find (cdr meta) tag))))

(define (%prompt? k tag) (k (pair? (%meta-find (%meta) tag))))

;; Drops the records in front of the prompt, and calls (then value). An after thunk may be captured
;; and resumed elsewhere, so the prompt is known by its tag, and is looked for again in that case.
(define (%unwind-to tag meta then value)
  (cond ((%meta-prompt? (%meta-top meta) tag) (%meta-set! meta) (then value))
        ((%meta-wind? (%meta-top meta))
         (%meta-set! (cdr meta))
         (let ((after (cdr (%meta-key (%meta-top meta)))))
           (after (lambda (ignored)
                    (if (or (eq? (%meta) (cdr meta)) (%meta-find (%meta) tag))
                        (%unwind-to tag (%meta) then value)
                        (%missing-prompt #f tag))))))
        (else (%unwind-to tag (cdr meta) then value))))

(define (%abort k tag arguments)
  (if (%meta-find (%meta) tag)
      (%unwind-to tag (%meta) %meet-prompt arguments)
      (%missing-prompt #f tag)))

;; Hands the arguments of an abort to the prompt on top.
(define (%meet-prompt arguments)
  (let* ((meta (%meta))
         (k (%meta-k (%meta-top meta)))
         (handler (%meta-value (%meta-top meta))))
    (when handler (%meta-set! (cdr meta)))
    (cond ((procedure? handler) (%apply handler (cons k arguments)))
          ((%one? arguments) ((car arguments) (if handler k %pop)))
          (else
           (%signal-error #f "the default prompt handler takes one thunk, but was given"
                          arguments)))))

(define (%one? items) (and (pair? items) (null? (cdr items))))

;;;; Delimited continuations

;; The records in front of the prompt, outermost first, or #f if there is no such prompt.
(define (%records-inside tag)
  (let gather ((meta (%meta)) (records '()))
    (cond ((null? meta) #f)
          ((%meta-prompt? (%meta-top meta) tag) records)
          (else (gather (cdr meta) (cons (%meta-top meta) records))))))

;; The continuation up to the prompt as a procedure, or #f. Its caller waits in a record of the
;; given kind: a seam, or a prompt with the given handler.
(define (%slice k tag kind handler)
  (let ((records (%records-inside tag)))
    ;; The printer knows a continuation by this name.
    (define (continuation caller . results)
      (%push! (%meta-record kind tag handler caller))
      (%rewind records k (%one-value results)))
    (and records continuation)))

;; Pushes the records, outermost first, and calls (k value).
(define (%rewind records k value)
  (cond ((null? records) (k value))
        ((%meta-wind? (car records))
         (let ((before (car (%meta-key (car records)))))
           (before (lambda (ignored) (%push! (car records)) (%rewind (cdr records) k value)))))
        (else (%push! (car records)) (%rewind (cdr records) k value))))

;; A k takes one value, so several travel as one object.
(define (%one-value results)
  (if (%one? results) (car results) (%apply %pack-values (cons (lambda (value) value) results))))

(define (%composable k tag receiver)
  (let ((slice (%slice k tag 'seam #f)))
    (if slice (receiver k slice) (%missing-prompt #f tag))))

(define (%shift k tag receiver) (%keeping-prompt tag receiver (%slice k tag 'prompt #f)))
(define (%control k tag receiver) (%keeping-prompt tag receiver (%slice k tag 'seam #f)))
(define (%shift0 k tag receiver) (%leaving-prompt tag receiver (%slice k tag 'prompt #t)))
(define (%control0 k tag receiver) (%leaving-prompt tag receiver (%slice k tag 'seam #f)))

(define (%keeping-prompt tag receiver slice)
  (if slice
      (%unwind-to tag (%meta) (lambda (slice) (receiver %pop slice)) slice)
      (%missing-prompt #f tag)))

(define (%leaving-prompt tag receiver slice)
  (if slice
      (%unwind-to tag (%meta) %meet-prompt (list (lambda (k) (receiver k slice))))
      (%missing-prompt #f tag)))

;;;; Full continuations and dynamic-wind

(define (%wind k extent thunk) (%under k 'wind extent #f thunk))

;; The receiver never returns.
(define (%leave-wind k receiver)
  (let ((winds (%view-winds (%view (%meta)))))
    (unless (null? winds) (%meta-set! (%winds-outside winds)))
    (receiver %pop (and (pair? winds) (cdr (%winds-extent winds))))))

(define (%call/cc k receiver)
  (let ((meta (%meta)))
    (define (continuation abandoned . results) (%travel meta k (%one-value results)))
    (receiver k continuation)))

;; The same for a slice: the target is its records on top of whichever prompt is nearest by then.
(define (%call/cc-at k tag receiver)
  (let ((records (%records-inside tag)))
    (define (continuation abandoned . results)
      (let rebuild ((records records) (meta (%meta-find (%meta) tag)))
        (cond ((not meta) (%missing-prompt #f tag))
              ((null? records) (%travel meta k (%one-value results)))
              (else (rebuild (cdr records) (%meta-add (%stand-in (car records)) meta))))))
    (if records (receiver k continuation) (%missing-prompt #f tag))))

;; A wind there counts as any other that has its extent.
(define (%stand-in record)
  (if (%meta-wind? record) (%meta-record 'wind (%meta-key record) #t (%meta-k record)) record))

;; The winds of a view are a list, innermost first. Each has its record, the metacontinuation
;; outside it, which is where its thunks run, and the length of the list.
(define (%winds-add winds record outside)
  (cons (vector record outside (+ (%winds-depth winds) 1)) winds))
(define (%winds-extent winds) (%meta-key (vector-ref (car winds) 0)))
(define (%winds-stand-in? winds) (%meta-value (vector-ref (car winds) 0)))
(define (%winds-outside winds) (vector-ref (car winds) 1))
(define (%winds-depth winds) (if (null? winds) 0 (vector-ref (car winds) 2)))

;; How many winds, counted from the outermost, two lists have in common: a shared tail, and then
;; any stand-ins.
(define (%winds-shared a b)
  (let walk ((a a) (b b) (shared (%winds-depth a)))
    (cond ((eq? a b) shared)
          ((> (%winds-depth a) (%winds-depth b)) (walk (cdr a) b (%winds-depth (cdr a))))
          ((< (%winds-depth a) (%winds-depth b)) (walk a (cdr b) shared))
          ((and (eq? (%winds-extent a) (%winds-extent b))
                (or (%winds-stand-in? a) (%winds-stand-in? b)))
           (walk (cdr a) (cdr b) shared))
          (else (walk (cdr a) (cdr b) (%winds-depth (cdr a)))))))

;; Makes target the metacontinuation and calls (k value), after leaving the extents that only the
;; present one is in and entering those that only target is in.
(define (%travel target k value)
  (let ((from (%view-winds (%view (%meta)))) (to (%view-winds (%view target))))
    (if (eq? from to)
        (begin (%meta-set! target) (k value))
        (let ((shared (%winds-shared from to)))
          ;; A thunk that was captured, and resumed in other extents, must find the way afresh. If it
          ;; was a before thunk, its extent has been entered there.
          (define (run winds entering? next)
            (let ((extent (%winds-extent winds)))
              (%meta-set! (%winds-outside winds))
              ((if entering? (car extent) (cdr extent))
               (lambda (ignored)
                 (cond ((eq? (%view-winds (%view (%meta))) (cdr winds)) (next))
                       (else (when entering? (%push! (%meta-record 'wind extent #f %pop)))
                             (%travel target k value)))))))
          (define (leave winds)
            (if (> (%winds-depth winds) shared)
                (run winds #f (lambda () (leave (cdr winds))))
                (enter to (lambda () (%meta-set! target) (k value)))))
          (define (enter winds next)
            (if (> (%winds-depth winds) shared)
                (enter (cdr winds) (lambda () (run winds #t next)))
                (next)))
          (leave from)))))

;;;; Parameters and handlers

(define (%bind k key value thunk) (%under k 'bind key value thunk))
(define (%bound k key default) (k (%trie-ref (%view-bindings (%view (%meta))) key default)))

(define (%handle k entry thunk) (%under k 'handle entry #f thunk))
(define (%mask k entry thunk) (%under k 'mask entry #f thunk))
(define (%handlers k) (k (%view-handlers (%view (%meta)))))

;; Bindings are a persistent binary trie on the bits of the key. A node is #f, or a vector of the
;; even branch, the odd branch, and a list of the value for key 1 if there is one.
(define (%trie-ref node key default)
  (cond ((not node) default)
        ((> key 1) (%trie-ref (vector-ref node (remainder key 2)) (quotient key 2) default))
        ((pair? (vector-ref node 2)) (car (vector-ref node 2)))
        (else default)))

(define (%trie-add node key value)
  (let* ((node (or node '#(#f #f ())))
         (even (vector-ref node 0))
         (odd (vector-ref node 1))
         (here (vector-ref node 2)))
    (cond ((= key 1) (vector even odd (list value)))
          ((= (remainder key 2) 0) (vector (%trie-add even (quotient key 2) value) odd here))
          (else (vector even (%trie-add odd (quotient key 2) value) here)))))
