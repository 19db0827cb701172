;;; Filinski's monadic reflection: with shift and reset, any monad can be used in direct style.

;; Runs (body reflect), where `reflect` turns a monadic value into a plain one.
(define (reify unit bind body)
  (reset (unit (body (lambda (computation) (shift k (bind computation k)))))))

;; A distribution is a list of outcomes, each paired with its probability.
(define (certainly outcome) (list (cons outcome 1)))

(define (and-then distribution next)
  (append-map (lambda (first)
                (map (lambda (second) (cons (car second) (* (cdr first) (cdr second))))
                     (next (car first))))
              distribution))

(define die (map (lambda (face) (cons face 1/6)) (iota 6 1)))

(define (chance event)
  (apply + (map cdr (filter car (reify certainly and-then event)))))

(printf "two dice make seven: ~a~%"
        (chance (lambda (draw) (= 7 (+ (draw die) (draw die))))))

(printf "a six in four throws: ~a~%"
        (chance (lambda (draw) (any (lambda (throw) (= 6 (draw die))) (iota 4)))))

;; The same `reify` with another monad: a value that may be missing.
(define (area sizes)
  (reify values
         (lambda (entry next) (and entry (next (cdr entry))))
         (lambda (need) (* (need (assq 'width sizes)) (need (assq 'height sizes))))))

(printf "areas: ~a ~a~%" (area '((width . 3) (height . 4))) (area '((width . 3))))
