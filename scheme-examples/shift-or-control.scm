;;; One traversal that tells `shift` from `control`, after Biernacki, Danvy and Millikin: it copies
;;; a list with the first and reverses it with the second.
;;;
;;; Calling a continuation from `shift` puts a new delimiter around it, so the next capture stops
;;; there. One from `control` has none, so the next capture takes the pending `cons` too.

(define-syntax traversal
  (syntax-rules ()
    ((_ delimit capture)
     (lambda (items)
       (define (visit items)
         (if (null? items)
             '()
             (visit (capture k (cons (car items) (k (cdr items)))))))
       (delimit (visit items))))))

(printf "shift:   ~a~%" ((traversal reset shift) '(1 2 3 4)))
(printf "control: ~a~%" ((traversal prompt control) '(1 2 3 4)))
