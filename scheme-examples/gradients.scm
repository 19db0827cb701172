;;; Reverse-mode differentiation with no tape, after Wang and Rompf. Each operation runs the rest of
;;; the computation first, and passes derivatives back to its operands when that returns.

(define-record-type node (make-node value slope) node? (value value) (slope slope set-slope!))

(define (constant number) (make-node number 0))

;; `by-a` and `by-b` are the partial derivatives of the result.
(define (operation number a by-a b by-b)
  (shift forward
    (let ((result (constant number)))
      (forward result)
      (set-slope! a (+ (slope a) (* by-a (slope result))))
      (set-slope! b (+ (slope b) (* by-b (slope result)))))))

(define (add a b) (operation (+ (value a) (value b)) a 1 b 1))
(define (mul a b) (operation (* (value a) (value b)) a (value b) b (value a)))

(define (gradient function . point)
  (let ((inputs (map constant point)))
    (reset (set-slope! (apply function inputs) 1))
    (map slope inputs)))

(define (power x n) (if (= n 0) (constant 1) (mul x (power x (- n 1)))))

(printf "x^5 at 2: ~a~%" (gradient (lambda (x) (power x 5)) 2))
(printf "x^2 y + y at (3, 4): ~a~%" (gradient (lambda (x y) (add (mul (power x 2) y) y)) 3 4))
