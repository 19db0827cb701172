;; Tries the rest with each choice.
(define (either a b)
  (shift k (append (k a) (k b))))

(length
 (reset
  (list (cons (either 1 2)
              (* 10 (either 3 4))))))
