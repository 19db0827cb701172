;;; A generator turns a procedure that pushes values into one from which they are pulled.

;; Each call of the result runs `produce` up to its next `yield`. At the end it gives (eof-object).
(define (generator produce)
  (define (yield value)
    (shift rest
      (set! resume (lambda () (rest #f)))
      value))
  (define (resume)
    (reset (produce yield)
           (set! resume eof-object)
           (eof-object)))
  (lambda () (resume)))

(define (take-from next count)
  (let ((value (if (= count 0) (eof-object) (next))))
    (if (eof-object? value) '() (cons value (take-from next (- count 1))))))

;; The producer need not end.
(define fibonacci
  (generator (lambda (yield)
               (let loop ((a 0) (b 1))
                 (yield a)
                 (loop b (+ a b))))))

(displayln (take-from fibonacci 8))
(displayln (take-from fibonacci 4))

;; It can yield from any depth, even from inside the library's `for-each`.
(define (permutations items)
  (generator (lambda (yield)
               (let extend ((chosen '()) (left items))
                 (if (null? left)
                     (yield (reverse chosen))
                     (for-each (lambda (item) (extend (cons item chosen) (delete item left)))
                               left))))))

(displayln (take-from (permutations '(a b c)) 100))
