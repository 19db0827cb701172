;;; Continuation marks, as in Racket, SRFI 157 and SRFI 226.
;;;
;;; Core sets a mark with %mark, and reads them all as the *mark chain*: a list of *links*, innermost
;;; first, with one for each prompt and one for each frame that has marks. All else is a search of
;;; that list. The library's own marks have keys that are symbols and start with %.

;; A link's marks are an association list, or #f if it stands for a prompt.
(define (%link-marks link) (vector-ref link 0))
(define (%link-prompt? link tag) (and (eq? (vector-ref link 1) tag) (not (%link-marks link))))

;; The part of the chain that starts with the nearest prompt for the tag. It is empty if there is none.
(define (%from-prompt chain tag)
  (if (or (null? chain) (%link-prompt? (car chain) tag)) chain (%from-prompt (cdr chain) tag)))

;;; Setting marks

(define-syntax with-continuation-mark
  (syntax-rules () ((_ key value body) (%mark key value (lambda () body)))))

(define-syntax with-continuation-marks
  (syntax-rules ()
    ((_ ((key value) ...) body1 body ...)
     (%with-marks (list (cons key value) ...) (lambda () body1 body ...)))))

(define (%with-marks marks thunk)
  (if (null? marks)
      (thunk)
      (%mark (car (car marks)) (cdr (car marks)) (lambda () (%with-marks (cdr marks) thunk)))))

;; Its expression is evaluated in a frame of its own, so a mark there replaces none outside.
(define-syntax %not-in-tail
  (syntax-rules () ((_ expression) (let ((result expression)) result))))

(define-record-type %opaque-continuation-mark-key
  (%mark-key name)
  continuation-mark-key?
  (name %mark-key-name))

(define make-continuation-mark-key
  (case-lambda
    (() (%mark-key #f))
    ((name) (%mark-key name))))

;;; The nearest mark

;; A mark of our own makes sure that the first link is the current frame's.
(define call-with-immediate-continuation-mark
  (case-lambda
    ((key receiver) (call-with-immediate-continuation-mark key receiver #f))
    ((key receiver default)
     (%mark '%immediate
            #t
            (lambda ()
              (let ((mark (assq key (%link-marks (car (%mark-chain))))))
                (receiver (if mark (cdr mark) default))))))))

;; A tag that no prompt has, for a search of the whole chain.
(define %no-tag (list 'no-tag))

;; Gives the nearest mark for the key as a pair, #f if a prompt with the tag comes first, or () if
;; there is neither. A long search leaves its answer at the link that it passed half-way, so that
;; repeated searches take amortised constant time.
(define (%find-mark chain key tag)
  (let search ((rest chain) (half-way chain) (count 0))
    (define (answer mark)
      (when (> count 8) (%remember-mark! (car half-way) key tag mark))
      mark)
    (cond ((null? rest) (answer '()))
          ((and (%link-marks (car rest)) (assq key (%link-marks (car rest)))) => answer)
          ((%link-prompt? (car rest) tag) (answer #f))
          ((%remembered-mark (vector-ref (car rest) 2) key tag)
           => (lambda (memo) (answer (vector-ref memo 2))))
          (else (search (cdr rest) (if (odd? count) (cdr half-way) half-way) (+ count 1))))))

;; A memo is a vector of a key, a tag, the answer, the link's previous memo and their number.
(define (%remembered-mark memo key tag)
  (cond ((not memo) #f)
        ((and (eq? (vector-ref memo 0) key) (eq? (vector-ref memo 1) tag)) memo)
        (else (%remembered-mark (vector-ref memo 3) key tag))))

;; The memos are dropped now and then, or a loop that asks for ever new keys would keep them all.
(define (%remember-mark! link key tag mark)
  (let* ((previous (vector-ref link 2)) (count (if previous (vector-ref previous 4) 0)))
    (vector-set! link 2 (if (< count 64)
                            (vector key tag mark previous (+ count 1))
                            (vector key tag mark #f 1)))))

;;; Mark sets
;;; A set has the part of its chain that is inside the nearest prompt with its tag.

(define-record-type %opaque-continuation-mark-set
  (%mark-set chain tag)
  continuation-mark-set?
  (chain %mark-set-chain)
  (tag %mark-set-tag))

(define current-continuation-marks
  (case-lambda
    (() (%mark-set (%mark-chain) (%default-tag)))
    ((tag) (%current-marks 'current-continuation-marks tag))))

(define (%current-marks who tag)
  (if (or (eq? (%tag who tag) (%default-tag)) (%prompt? tag))
      (%mark-set (%mark-chain) tag)
      (%no-prompt tag)))

(define continuation-marks
  (case-lambda
    ((k) (continuation-marks k (%default-tag)))
    ((k tag)
     (%tag 'continuation-marks tag)
     (if k
         (let ((description (%description 'continuation-marks k)))
           (if (or (eq? tag (%default-tag))
                   (eq? tag (cadr description))
                   (%holds-prompt? description tag))
               (%mark-set (cddr description) tag)
               (%no-prompt tag)))
         (%mark-set '() tag)))))

;; #f stands for the current marks.
(define (%given-marks who set tag)
  (cond ((not set) (%current-marks who tag))
        ((continuation-mark-set? set) (%tag who tag) set)
        (else (%expected who "a continuation mark set or #f" set))))

(define continuation-mark-set-first
  (case-lambda
    ((set key) (%first-mark set key #f (%default-tag)))
    ((set key default) (%first-mark set key default (%default-tag)))
    ((set key default tag) (%first-mark set key default (%tag 'continuation-mark-set-first tag)))))

(define (%first-mark set key default tag)
  (if set
      (let* ((chain (%mark-set-chain (%given-marks 'continuation-mark-set-first set tag)))
             (mark (%find-mark chain key tag)))
        (if (and (pair? mark)
                 (or (eq? tag (%mark-set-tag set)) (%find-mark chain key (%mark-set-tag set))))
            (cdr mark)
            default))
      (let ((mark (%find-mark (%mark-chain) key tag)))
        (cond ((pair? mark) (cdr mark))
              ((and (null? mark) (not (eq? tag (%default-tag)))) (%no-prompt tag))
              (else default)))))

;; The part of a set's chain that starts with the next frame to have one of the keys. It is empty if
;; a prompt with either tag comes first.
(define (%next-marked chain keys tag other-tag)
  (cond ((null? chain) chain)
        ((%link-marks (car chain))
         => (lambda (marks)
              (let try ((rest keys))
                (cond ((null? rest) (%next-marked (cdr chain) keys tag other-tag))
                      ((assq (car rest) marks) chain)
                      (else (try (cdr rest)))))))
        ((or (%link-prompt? (car chain) tag) (%link-prompt? (car chain) other-tag)) '())
        (else (%next-marked (cdr chain) keys tag other-tag))))

;; A list with (select marks) for each frame that has one of the keys.
(define (%select-marks set keys tag select)
  (let next ((chain (%mark-set-chain set)) (found '()))
    (let ((chain (%next-marked chain keys tag (%mark-set-tag set))))
      (if (null? chain)
          (reverse found)
          (next (cdr chain) (cons (select (%link-marks (car chain))) found))))))

(define continuation-mark-set->list
  (case-lambda
    ((set key) (continuation-mark-set->list set key (%default-tag)))
    ((set key tag)
     (%select-marks (%given-marks 'continuation-mark-set->list set tag)
                    (list key)
                    tag
                    (lambda (marks) (cdr (assq key marks)))))))

(define (%marks->vector marks keys default)
  (list->vector (map (lambda (key) (cond ((assq key marks) => cdr) (else default))) keys)))

(define (%keys who keys) (if (list? keys) keys (%expected who "a list of keys" keys)))

(define continuation-mark-set->list*
  (case-lambda
    ((set keys) (continuation-mark-set->list* set keys #f))
    ((set keys default) (continuation-mark-set->list* set keys default (%default-tag)))
    ((set keys default tag)
     (%select-marks (%given-marks 'continuation-mark-set->list* set tag)
                    (%keys 'continuation-mark-set->list* keys)
                    tag
                    (lambda (marks) (%marks->vector marks keys default))))))

(define continuation-mark-set->iterator
  (case-lambda
    ((set keys) (continuation-mark-set->iterator set keys #f))
    ((set keys default) (continuation-mark-set->iterator set keys default (%default-tag)))
    ((set keys default tag)
     (let ((set (%given-marks 'continuation-mark-set->iterator set tag)))
       (%keys 'continuation-mark-set->iterator keys)
       (let iterator ((chain (%mark-set-chain set)))
         (lambda ()
           (let ((chain (%next-marked chain keys tag (%mark-set-tag set))))
             (if (null? chain)
                 (values #f (iterator chain))
                 (values (%marks->vector (%link-marks (car chain)) keys default)
                         (iterator (cdr chain)))))))))))

;; SRFI 157's name.
(define continuation-marks? continuation-mark-set?)
