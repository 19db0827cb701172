;;; The variadic procedures on numbers, as values. Passed to `map`, `fold` or `sort` they are
;;; nearly always given two arguments, and that case builds no list.

(define +
  (case-lambda
    ((a b) (+ a b))
    (numbers (%apply + numbers))))

(define *
  (case-lambda
    ((a b) (* a b))
    (numbers (%apply * numbers))))

(define -
  (case-lambda
    ((a b) (- a b))
    ((a) (- a))
    ((a . rest) (%apply - (cons a rest)))))

(define /
  (case-lambda
    ((a b) (/ a b))
    ((a . rest) (%apply / (cons a rest)))))

(define =
  (case-lambda
    ((a b) (= a b))
    ((a . rest) (%apply = (cons a rest)))))

(define <
  (case-lambda
    ((a b) (< a b))
    ((a . rest) (%apply < (cons a rest)))))

(define >
  (case-lambda
    ((a b) (> a b))
    ((a . rest) (%apply > (cons a rest)))))

(define <=
  (case-lambda
    ((a b) (<= a b))
    ((a . rest) (%apply <= (cons a rest)))))

(define >=
  (case-lambda
    ((a b) (>= a b))
    ((a . rest) (%apply >= (cons a rest)))))

(define max
  (case-lambda
    ((a b) (max a b))
    ((a . rest) (%apply max (cons a rest)))))

(define min
  (case-lambda
    ((a b) (min a b))
    ((a . rest) (%apply min (cons a rest)))))
