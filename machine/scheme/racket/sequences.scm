;;; Racket's sequences.
;;;
;;; A walk over a sequence is a vector of a first *position* and three procedures on positions: whether
;;; to go on, the values there, and the next position. A producer cannot tell in advance that it has
;;; ended, so it gives %exhausted for its values. No position is changed in place, so a continuation can
;;; re-enter a loop.

(define-record-type %opaque-sequence (%sequence start) %sequence? (start %sequence-start))

(define %exhausted (list 'end))
(define (%always position) #t)

(define (%racket:sequence? value)
  (or (%sequence? value) (list? value) (vector? value) (string? value) (%natural? value)))

(define (%natural? value) (and (exact-integer? value) (>= value 0)))

(define (%walk who sequence)
  (define (indexed count ref)
    (vector 0 (lambda (index) (< index count)) (lambda (index) (ref sequence index)) add1))
  (cond ((%sequence? sequence) ((%sequence-start sequence)))
        ((list? sequence) (vector sequence pair? car cdr))
        ((vector? sequence) (indexed (vector-length sequence) vector-ref))
        ((string? sequence) (indexed (string-length sequence) string-ref))
        ((%natural? sequence) (indexed sequence (lambda (count index) index)))
        (else (%expected who "a sequence" sequence))))

(define (%checked who what fits? value) (if (fits? value) value (%expected who what value)))

(define (%only who what fits? sequence)
  (%checked who what fits? sequence)
  (%sequence (lambda () (%walk who sequence))))

(define (%racket:in-list items) (%only 'in-list "a list" list? items))
(define (%racket:in-vector items) (%only 'in-vector "a vector" vector? items))
(define (%racket:in-string text) (%only 'in-string "a string" string? text))
(define (%racket:in-value value) (%racket:in-list (list value)))

(define (%counting start more? step)
  (%sequence (lambda () (vector start more? values (lambda (n) (+ n step))))))

(define %racket:in-naturals
  (case-lambda
    (() (%counting 0 %always 1))
    ((start) (%counting (%checked 'in-naturals "a natural number" %natural? start) %always 1))))

(define %racket:in-range
  (case-lambda
    ((end) (%racket:in-range 0 end 1))
    ((start end) (%racket:in-range start end 1))
    ((start end step)
     (for-each (lambda (n) (%checked 'in-range "a real number" real? n)) (list start end step))
     (%counting start (if (< step 0) (lambda (n) (> n end)) (lambda (n) (< n end))) step))))

(define %racket:in-producer
  (case-lambda
    ((producer) (%producing (lambda () producer)))
    ((producer stop . arguments)
     (define (next)
       (let ((result (%apply producer arguments)))
         (if (if (procedure? stop) (%apply stop (%values->list result)) (eq? result stop))
             %exhausted
             result)))
     (%producing (lambda () next)))))

;; Each walk calls `make` for a thunk that gives the elements.
(define (%producing make)
  (%sequence (lambda () (let ((next (make))) (vector #f %always (lambda (position) (next)) values)))))
