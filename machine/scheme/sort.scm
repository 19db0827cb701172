;;; A stable merge sort that changes nothing, so a comparison can be re-entered.

;; Schemes disagree on which argument comes first, so either may.
(define (sort sequence less?)
  (if (procedure? sequence) (%sort 'sort sequence less?) (%sort 'sort less? sequence)))

(define (list-sort less? items)
  (%sort 'list-sort less? items))

(define (%sort who less? sequence)
  (%check-procedure who less?)
  (cond ((vector? sequence)
         (list->vector (%sort-first less? (vector->list sequence) (vector-length sequence))))
        ((list? sequence) (%sort-first less? sequence (length sequence)))
        (else (%expected who "a list or a vector" sequence))))

(define (%sort-first less? items count)
  (cond ((= count 0) '())
        ((= count 1) (list (car items)))
        (else
         (let ((half (quotient count 2)))
           (%merge less?
                   (%sort-first less? items half)
                   (%sort-first less? (list-tail items half) (- count half)))))))

(define (%merge less? as bs)
  (cond ((null? as) bs)
        ((null? bs) as)
        ((less? (car bs) (car as)) (cons (car bs) (%merge less? as (cdr bs))))
        (else (cons (car as) (%merge less? (cdr as) bs)))))
