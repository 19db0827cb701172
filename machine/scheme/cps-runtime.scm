;;; The control operators of a program in CPS, in plain Scheme. This file is not translated: each
;;; operator is written with its continuation k as its first parameter. It follows Dybvig, Peyton
;;; Jones and Sabry, "A monadic framework for delimited continuations", and shares nothing with the
;;; machines' own rules for control.
;;;
;;; A continuation k is a procedure, and nothing can look inside a procedure or cut it in two. So
;;; the continuation is cut in advance, wherever a program may later want to find something in it:
;;; at each prompt, dynamic-wind, parameter binding, handler and mark. The k that the program passes
;;; around is only the innermost piece. The other pieces are kept in the *metacontinuation*, a list
;;; of *metacontinuation frames*, innermost first. For
;;;
;;;   (+ 1 (reset (* 2 (parameterize ((p 3)) (- (f))))))
;;;
;;; f is called with
;;;
;;;   k = (- [])     metacontinuation = bind p to 3 | prompt   | the top level's prompt
;;;                                     (* 2 [])    | (+ 1 []) | return to the host
;;;
;;; Every piece ends in %pop, which takes a frame off the list and goes on with the piece that the
;;; frame holds. The rest is list surgery:
;;;
;;; - To install a prompt, push a frame that holds k, and call the body with %pop for its k.
;;; - To capture up to a prompt, take k and the frames in front of the prompt. Together they are a
;;;   *delimited continuation*.
;;; - To abort, drop those frames. Each dynamic-wind among them runs its after thunk.
;;; - To resume a delimited continuation, push a frame that holds the caller's k, push the captured
;;;   frames, and call the captured k. Each dynamic-wind among them runs its before thunk. That
;;;   first frame is a prompt for shift. For control it is a *plain frame*, which does nothing but
;;;   hold the caller's k. A plain frame on top of another merges with it, so that a capture takes
;;;   any run of them as one frame.
;;; - call/cc takes k and the whole list, which is never changed in place.
;;;
;;; The paper passes the list as a second continuation. Here it is in a register, so that code which
;;; uses no control operator never sees it.
;;;
;;; Translated procedures expect a k, so this file calls only primitives and its own helpers.
;;; cps-marks.scm adds continuation marks, and the operators that look inside a continuation.

;; A primitive that is used as a value is a translated procedure, and so takes a k. In an exported
;; program these three primitives exist only in that form. The first two never use their k.
(define %missing-prompt %no-prompt)
(define %signal raise)
(define %pack-values values)

;;;; Metacontinuation frames

;; Besides its k, a frame has a kind, a key and a value. An extent is a pair of a before and an
;; after thunk; a barrier has #f for the first, and the second raises its error. A plain frame has
;; no key or value, but in place of one k it may hold a tree of them, with the innermost leftmost.
;;
;; kind      key                value
;; prompt    the tag            the abort handler: a procedure, #t for reset0 or #f for reset
;; wind      an extent          an object that identifies this entry into the extent
;; bind      a fixnum           the parameter's value, or for key 0 all the bindings
;; handle    the handler entry
;; mask      the handler entry
;; marks     a list of pairs    a procedure that adds a frame in their tail position
(define (%meta-frame kind key value k) (vector kind key value k))
(define (%meta-kind frame) (vector-ref frame 0))
(define (%meta-key frame) (vector-ref frame 1))
(define (%meta-value frame) (vector-ref frame 2))
(define (%meta-k frame) (vector-ref frame 3))

(define (%meta-prompt? frame tag)
  (and (eq? (%meta-key frame) tag) (eq? (%meta-kind frame) 'prompt)))

(define (%meta-plain? frame) (eq? (%meta-kind frame) 'plain))
(define (%meta-wind? frame) (eq? (%meta-kind frame) 'wind))

;;;; The metacontinuation

;; Each element of the list pairs a frame with its *view*, which is the dynamic environment inside
;; it: the bindings, handlers and winds that this frame and all outer ones put in force. So no
;; look-up walks the list. A delimited continuation takes only the frames, and they get new views
;; where it is resumed.
(define %meta-register (list '()))
(define (%meta) (car %meta-register))
(define (%meta-set! meta) (set-car! %meta-register meta))
(define (%meta-top meta) (car (car meta)))

(define (%view meta) (if (null? meta) '#(#f () () ()) (cdr (car meta))))
(define (%view-bindings view) (vector-ref view 0))
(define (%view-handlers view) (vector-ref view 1))
(define (%view-winds view) (vector-ref view 2))

;; The part of the list that starts with the innermost prompt. A prompt or a plain frame shares the
;; view outside it. Any other frame has a view of its own, which points to that part.
(define (%meta-nearest meta)
  (let ((kind (%meta-kind (%meta-top meta))))
    (cond ((eq? kind 'prompt) meta)
          ((eq? kind 'plain) (%meta-nearest (cdr meta)))
          (else (vector-ref (%view meta) 3)))))

(define (%view-inside frame meta)
  (let* ((view (%view meta))
         (bindings (%view-bindings view))
         (handlers (%view-handlers view))
         (winds (%view-winds view))
         (kind (%meta-kind frame))
         (key (%meta-key frame))
         (value (%meta-value frame)))
    (vector (cond ((not (eq? kind 'bind)) bindings)
                  ((eq? key 0) value)
                  (else (%trie-add bindings key value)))
            (cond ((eq? kind 'handle) (cons key handlers))
                  ((and (pair? handlers) (eq? (car handlers) key)) (cdr handlers))
                  (else handlers))
            (if (eq? kind 'wind) (%winds-add winds frame meta) winds)
            (%meta-nearest meta))))

;; A frame that would change nothing is left out, so that loops run in bounded space. That is a
;; plain frame whose k is just %pop, or a reset in tail position of another with the same tag.
(define (%meta-add frame meta)
  (let ((kind (%meta-kind frame)) (in-tail? (eq? (%meta-k frame) %pop)))
    (cond ((eq? kind 'prompt)
           (if (and in-tail?
                    (not (%meta-value frame))
                    (%meta-prompt? (%meta-top meta) (%meta-key frame))
                    (not (%meta-value (%meta-top meta))))
               meta
               (cons (cons frame (%view meta)) meta)))
          ((eq? kind 'plain)
           (cond (in-tail? meta)
                 ((%meta-plain? (%meta-top meta))
                  (%plain-add (cons (%meta-k frame) (%meta-k (%meta-top meta))) (cdr meta)))
                 (else (cons (cons frame (%view meta)) meta))))
          ((and in-tail? (eq? (%meta-kind (%meta-top meta)) 'marks) (not (eq? kind 'wind)))
           ((%meta-value (%meta-top meta)) frame meta))
          (else (cons (cons frame (%view-inside frame meta)) meta)))))

(define (%plain-add tree meta) (cons (cons (%meta-frame 'plain #f #f tree) (%view meta)) meta))

(define (%push! frame) (%meta-set! (%meta-add frame (%meta))))

(define (%pop value)
  (let* ((meta (%meta)) (k (%meta-k (%meta-top meta))))
    (if (pair? k)
        (%pop-leftmost (car k) (cdr k) (cdr meta) value)
        (begin (%meta-set! (cdr meta)) (k value)))))

;; Takes the innermost k from the tree in a plain frame. It rotates the tree to the right on the way
;; down, so that the pops after this one find their k at once.
(define (%pop-leftmost inner outer meta value)
  (if (pair? inner)
      (%pop-leftmost (car inner) (cons (cdr inner) outer) meta value)
      (begin (%meta-set! (%plain-add outer meta)) (inner value))))

(define (%under k kind key value thunk)
  (%push! (%meta-frame kind key value k))
  (thunk %pop))

;; Runs one top-level form and returns its value. The k under its prompt is the only one that
;; returns.
(define (%top-level form)
  (%meta-set! '())
  (%under (lambda (value) value) 'prompt (%default-tag) #f form))

;;;; Prompts and aborts

(define (%prompt k tag handler thunk) (%under k 'prompt tag handler thunk))

;; The part of the list that starts with the nearest prompt for the tag, or #f.
(define (%meta-find meta tag)
  (cond ((null? meta) #f)
        ((%meta-prompt? (%meta-top meta) tag) meta)
        ((eq? (%meta-kind (%meta-top meta)) 'prompt) (%meta-find (cdr meta) tag))
        (else (%meta-find (%meta-nearest meta) tag))))

(define (%prompt? k tag) (k (pair? (%meta-find (%meta) tag))))

;; Drops the frames in front of the prompt, and calls (then value). An after thunk may be captured
;; and resumed elsewhere. So the prompt is identified by its tag, and in that case it is looked up
;; again.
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
           (%signal #f (%make-error 'arity
                                    "the default prompt handler takes one thunk, but was given"
                                    (list arguments)))))))

(define (%one? items) (and (pair? items) (null? (cdr items))))

;;;; Delimited continuations

;; The frames in front of the prompt, outermost first, or #f if there is no such prompt.
(define (%frames-inside meta tag)
  (let gather ((meta meta) (frames '()))
    (cond ((null? meta) #f)
          ((%meta-prompt? (%meta-top meta) tag) frames)
          (else (gather (cdr meta) (cons (%meta-top meta) frames))))))

;; The continuation up to the prompt as a procedure, or #f if it cannot be captured. Calling it
;; saves the caller's k in a frame of the given kind: a plain frame, or a prompt with the given
;; handler. Below, such a procedure is called `subk`, for subcontinuation.
;;
;; The only way to ask a procedure something is to call it. So each sort of continuation takes #t in
;; place of its caller's k, and then returns its parts for cps-marks.scm.
(define (%delimited k tag kind handler)
  (let ((frames (%frames-inside (%meta) tag)))
    ;; The printer recognises a continuation by this name.
    (define (continuation caller . results)
      (cond ((eq? caller #t) (list kind k tag frames handler))
            (else
             (%push! (%meta-frame kind tag handler caller))
             (if (null? frames)
                 (k (%one-value results))
                 (%rewind frames k (%one-value results)
                          (%meta-prompt? (%meta-top (%meta)) tag))))))
    (and frames (or (null? frames) (not (%barrier-among frames))) continuation)))

;; The extent of a barrier among the frames, or #f.
(define (%barrier-among frames)
  (cond ((null? frames) #f)
        ((and (%meta-wind? (car frames)) (not (car (%meta-key (car frames)))))
         (%meta-key (car frames)))
        (else (%barrier-among (cdr frames)))))

(define (%cannot-capture tag)
  (let ((frames (%frames-inside (%meta) tag)))
    (if frames ((cdr (%barrier-among frames)) #f #t) (%missing-prompt #f tag))))

;; Pushes the frames, outermost first, and calls (k value). Each wind frame counts as a new entry
;; into its extent. The extent itself is new too, unless the frames go directly on top of a prompt,
;; which is how they stood when they were captured.
(define (%rewind frames k value on-prompt?)
  (cond ((null? frames) (k value))
        ((%meta-wind? (car frames))
         (let* ((old (%meta-key (car frames)))
                (extent (if on-prompt? old (cons (car old) (cdr old)))))
           ((car extent)
            (lambda (ignored)
              (%push! (%meta-frame 'wind extent (list #f) (%meta-k (car frames))))
              (%rewind (cdr frames) k value on-prompt?)))))
        (else (%push! (car frames)) (%rewind (cdr frames) k value on-prompt?))))

;; A k takes one value, so several travel as one object.
(define (%one-value results)
  (if (%one? results) (car results) (%apply %pack-values (cons (lambda (value) value) results))))

(define (%composable k tag receiver)
  (let ((subk (%delimited k tag 'plain #f)))
    (if subk (receiver k subk) (%cannot-capture tag))))

(define (%shift k tag receiver) (%keeping-prompt tag receiver (%delimited k tag 'prompt #f)))
(define (%control k tag receiver) (%keeping-prompt tag receiver (%delimited k tag 'plain #f)))
(define (%shift0 k tag receiver) (%leaving-prompt tag receiver (%delimited k tag 'prompt #t)))
(define (%control0 k tag receiver) (%leaving-prompt tag receiver (%delimited k tag 'plain #f)))

(define (%keeping-prompt tag receiver subk)
  (if subk
      (%unwind-to tag (%meta) (lambda (subk) (receiver %pop subk)) subk)
      (%cannot-capture tag)))

(define (%leaving-prompt tag receiver subk)
  (if subk
      (%unwind-to tag (%meta) %meet-prompt (list (lambda (k) (receiver k subk))))
      (%cannot-capture tag)))

;;;; Full continuations and dynamic-wind

(define (%wind k extent thunk) (%under k 'wind extent extent thunk))
(define (%wind-depth k) (k (%winds-depth (%view-winds (%view (%meta))))))

;; The receiver never returns.
(define (%leave-wind k receiver)
  (let ((winds (%view-winds (%view (%meta)))))
    (unless (null? winds) (%meta-set! (%winds-outside winds)))
    (receiver %pop (and (pair? winds) (cdr (%winds-extent winds))))))

(define (%call/cc k receiver)
  (let ((meta (%meta)))
    (define (continuation caller . results)
      (if (eq? caller #t)
          (list 'full k meta)
          (%travel meta k (%one-value results) #f)))
    (receiver k continuation)))

;; call/cc up to a prompt. A jump puts the captured frames on top of whichever prompt is nearest at
;; that time. Nothing lies outside the top level's prompt, so a capture that reaches it keeps the
;; list itself and copies no frames. That list is the target whenever the nearest prompt is again
;; that of a top-level form.
(define (%call/cc-at k tag receiver)
  (let* ((prompt (%meta-find (%meta) tag))
         (whole (and prompt (null? (cdr prompt)) (%meta)))
         (copied (and (not whole) (%frames-inside (%meta) tag))))
    (define (frames) (or copied (%frames-inside whole tag)))
    (define (jump k value)
      (let ((prompt (%meta-find (%meta) tag)))
        (if prompt
            (%travel (if (and whole (null? (cdr prompt))) whole (%meta-add-all (frames) prompt))
                     k value jump)
            (%missing-prompt #f tag))))
    (define (continuation caller . results)
      (if (eq? caller #t)
          (list 'tagged k tag (or whole copied) (and whole #t) jump)
          (jump k (%one-value results))))
    (if prompt (receiver k continuation) (%missing-prompt #f tag))))

(define (%meta-add-all frames meta)
  (if (null? frames) meta (%meta-add-all (cdr frames) (%meta-add (car frames) meta))))

;; The winds of a view are a list, innermost first. Each element has the wind's frame, the
;; metacontinuation outside it (in which its thunks run), and the length of the list.
(define (%winds-add winds frame outside)
  (cons (vector frame outside (+ (%winds-depth winds) 1)) winds))
(define (%winds-extent winds) (%meta-key (vector-ref (car winds) 0)))
(define (%winds-entry winds) (%meta-value (vector-ref (car winds) 0)))
(define (%winds-outside winds) (vector-ref (car winds) 1))
(define (%winds-depth winds) (if (null? winds) 0 (vector-ref (car winds) 2)))

;; How many winds two lists have in common, counted from the outermost. Those are their shared tail,
;; and then any that are the same entry into an extent. For a jump with a tag, it is enough that
;; they have the same extent.
(define (%winds-shared a b tagged?)
  (let walk ((a a) (b b) (shared (%winds-depth a)))
    (cond ((eq? a b) shared)
          ((> (%winds-depth a) (%winds-depth b)) (walk (cdr a) b (%winds-depth (cdr a))))
          ((< (%winds-depth a) (%winds-depth b)) (walk a (cdr b) shared))
          ((or (eq? (%winds-entry a) (%winds-entry b))
               (and tagged? (eq? (%winds-extent a) (%winds-extent b))))
           (walk (cdr a) (cdr b) shared))
          (else (walk (cdr a) (cdr b) (%winds-depth (cdr a)))))))

;; Makes target the metacontinuation and calls (k value). First it leaves the extents that only the
;; current metacontinuation is in, and enters those that only target is in. If one of those is a
;; barrier, it does neither. A jump with a tag passes `restart`, which finds its target anew.
(define (%travel target k value restart)
  (let ((from (%view-winds (%view (%meta)))) (to (%view-winds (%view target))))
    (if (eq? from to)
        (begin (%meta-set! target) (k value))
        (let ((shared (%winds-shared from to restart)))
          ;; If a thunk was captured and resumed elsewhere, the jump starts afresh from there. If it
          ;; was a before thunk, its extent counts as entered at that new point.
          (define (run winds entering? next)
            (let ((extent (%winds-extent winds)))
              (%meta-set! (%winds-outside winds))
              ((if entering? (car extent) (cdr extent))
               (lambda (ignored)
                 (cond ((if restart
                            (%meta-same? (%meta) (%winds-outside winds))
                            (eq? (%view-winds (%view (%meta))) (cdr winds)))
                        (next))
                       (else
                        (when entering?
                          (%push! (%meta-frame 'wind extent (%winds-entry winds) %pop)))
                        (if restart (restart k value) (%travel target k value #f))))))))
          (define (leave winds)
            (if (> (%winds-depth winds) shared)
                (run winds #f (lambda () (leave (cdr winds))))
                (enter to (lambda () (%meta-set! target) (k value)))))
          (define (enter winds next)
            (if (> (%winds-depth winds) shared)
                (enter (cdr winds) (lambda () (run winds #t next)))
                (next)))
          (let check ((winds to))
            (cond ((<= (%winds-depth winds) shared) (leave from))
                  ((car (%winds-extent winds)) (check (cdr winds)))
                  (else ((cdr (%winds-extent winds)) #f #f))))))))

;; Whether two lists are the same, apart from a plain frame on top. Such a frame comes and goes as
;; continuations are resumed and return.
(define (%meta-same? a b)
  (eq? (if (%meta-plain? (%meta-top a)) (cdr a) a) (if (%meta-plain? (%meta-top b)) (cdr b) b)))

;;;; Parameters and handlers

(define (%bind k key value thunk)
  (%meta-set! (%binding-add (%meta-frame 'bind key value k) (%meta)))
  (thunk %pop))

;; A binding in tail position replaces one of the same parameter among the eight on top, so that a
;; loop runs in bounded space. It ends up on top, since it may have to hide a binding of them all.
(define (%binding-add frame meta)
  (let search ((inner frame) (rest meta) (reach 8))
    (let ((top (%meta-top rest)))
      (cond ((not (and (eq? (%meta-k inner) %pop) (eq? (%meta-kind top) 'bind) (> reach 0)))
             (%meta-add frame meta))
            ((eq? (%meta-key top) (%meta-key frame)) (%meta-without rest frame meta))
            (else (search top (cdr rest) (- reach 1)))))))

;; Adds the frame to a copy of meta that lacks the first frame of its part `gone`.
(define (%meta-without gone frame meta)
  (if (eq? meta gone)
      (%meta-add (%meta-with-k frame (%meta-k (%meta-top gone))) (cdr gone))
      (%meta-add frame (%meta-without gone (%meta-top meta) (cdr meta)))))

(define (%meta-with-k frame k)
  (%meta-frame (%meta-kind frame) (%meta-key frame) (%meta-value frame) k))

(define (%bound k key default)
  (let ((bindings (%view-bindings (%view (%meta)))))
    (k (if (eq? key 0) bindings (%trie-ref bindings key default)))))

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
