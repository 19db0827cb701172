;;; More of the runtime for programs in CPS: continuation marks, and the operators that look inside
;;; a captured continuation. Read cps-runtime.scm first.
;;;
;;; A mark is in tail position of another just when nothing remains to be done between them, that is,
;;; when its k is %pop and the frame on top holds marks. The transforms pass k on unchanged in a tail
;;; call and in no other, so that test is exact.

;;;; Setting marks

(define (%mark k key value thunk) (%under k 'marks (list (cons key value)) %add-at-marks thunk))

;; Adds marks, a binding or a handler in tail position of the marks on top. New marks join those,
;; and the other frames go under them, so that their bodies are in tail position too. %meta-add finds
;; this procedure in the frame, so a program that sets no mark does not need it.
(define (%add-at-marks frame meta)
  (let ((top (%meta-top meta)) (kind (%meta-kind frame)))
    (if (eq? kind 'marks)
        (let ((marks (%marks-join (%meta-key frame) (%meta-key top))))
          (%meta-add (%meta-frame 'marks marks %add-at-marks (%meta-k top)) (cdr meta)))
        (let ((add (if (eq? kind 'bind) %binding-add %meta-add)))
          (%meta-add (%meta-with-k top %pop) (add (%meta-with-k frame (%meta-k top)) (cdr meta)))))))

(define (%marks-join new old)
  (cond ((null? old) new)
        ((assq (car (car old)) new) (%marks-join new (cdr old)))
        (else (%marks-join (cons (car old) new) (cdr old)))))

;;;; Reading marks

(define (%mark-chain k) (k (%meta-chain (%meta))))

;; Each element of the list remembers its chain, at the end of a copy of its view. An inner prompt
;; may come to share that view, so the copy also says whose chain it is.
(define (%meta-chain meta)
  (let gather ((meta meta) (new '()))
    (let ((view (%view meta)))
      (cond ((null? meta) (%remember-chains new '()))
            ((and (> (vector-length view) 4) (eq? (vector-ref view 4) (car meta)))
             (%remember-chains new (vector-ref view 5)))
            (else (gather (cdr meta) (cons (car meta) new)))))))

(define (%remember-chains elements outer)
  (if (null? elements)
      outer
      (let* ((element (car elements)) (view (cdr element)) (chain (%chain-add (car element) outer)))
        (set-cdr! element (vector (%view-bindings view) (%view-handlers view) (%view-winds view)
                                  (vector-ref view 3) element chain))
        (%remember-chains (cdr elements) chain))))

(define (%chain-add frame chain)
  (cond ((eq? (%meta-kind frame) 'marks) (cons (vector (%meta-key frame) #f #f) chain))
        ((eq? (%meta-kind frame) 'prompt) (cons (vector #f (%meta-key frame) #f) chain))
        (else chain)))

(define (%chain-add-all frames chain)
  (if (null? frames) chain (%chain-add-all (cdr frames) (%chain-add (car frames) chain))))

;;;; Captured continuations
;;; Their parts are lists of these forms, with the frames outermost first:
;;;
;;;   (plain k tag frames #f)   (prompt k tag frames handler)   (full k meta)
;;;   (tagged k tag frames #f jump)   (tagged k tag meta #t jump)

(define (%describe k continuation)
  (let* ((parts (continuation #t)) (kind (car parts)))
    (if (eq? kind 'full)
        (k (cons 'replacing (cons (%default-tag) (%meta-chain (list-ref parts 2)))))
        (let ((tag (list-ref parts 2)) (frames (list-ref parts 3)))
          (define (answer sort chain) (k (cons sort (cons tag chain))))
          (define (under-prompt) (%chain-add-all frames (list (vector #f tag #f))))
          (cond ((eq? kind 'plain) (answer 'composable (%chain-add-all frames '())))
                ((eq? kind 'prompt) (answer 'delimited (under-prompt)))
                ((list-ref parts 4) (answer 'replacing (%meta-chain frames)))
                (else (answer 'replacing (under-prompt))))))))

(define (%call-in caller continuation thunk)
  (let* ((parts (continuation #t))
         (kind (car parts))
         (k (lambda (ignored) (thunk (cadr parts)))))
    (cond ((eq? kind 'full) (%travel (list-ref parts 2) k #f #f))
          ((eq? kind 'tagged) ((list-ref parts 5) k #f))
          (else
           (let ((tag (list-ref parts 2)))
             (%push! (%meta-frame kind tag (list-ref parts 4) caller))
             (%rewind (list-ref parts 3) k #f (%meta-prompt? (%meta-top (%meta)) tag)))))))
