;;; McCarthy's `amb` from call/cc: it returns one of its operands, and a later failure makes it
;;; return again with the next.

(define (backtrack) (error "amb: no choices are left"))

(define (choose thunks)
  (let ((previous backtrack))
    (call/cc
     (lambda (return)
       (for-each (lambda (thunk)
                   (call/cc (lambda (next)
                              (set! backtrack (lambda () (next #f)))
                              (return (thunk)))))
                 thunks)
       (previous)))))

(define-syntax amb
  (syntax-rules () ((_ choice ...) (choose (list (lambda () choice) ...)))))

(define (insist fact) (unless fact (amb)))

(define (between low high)
  (insist (<= low high))
  (amb low (between (+ low 1) high)))

;; Notes each answer and then fails, until only the last choice is left.
(define (all-answers search)
  (let ((answers '()))
    (when (amb #t #f)
      (let ((answer (search)))
        (set! answers (cons answer answers))
        (amb)))
    (reverse answers)))

(define (right-triangle)
  (let* ((a (between 1 15)) (b (between a 15)) (c (between b 15)))
    (insist (= (+ (square a) (square b)) (square c)))
    (list a b c)))

(displayln (all-answers right-triangle))
