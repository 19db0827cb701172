;;; A typed printf, after Danvy and Asai. The format is an ordinary expression. Each directive
;;; changes the answer of the `reset` from a string to a function that waits for one argument.

(define (directive accepts? show)
  (shift k
    (lambda (argument)
      (unless (accepts? argument) (error "wrong type for the directive:" argument))
      (k (show argument)))))

(define (int) (directive exact-integer? number->string))
(define (str) (directive string? values))

(define-syntax sprintf
  (syntax-rules () ((_ part ...) (reset (string-append part ...)))))

;; string
(displayln (sprintf "no directives"))

;; string -> int -> string
(define legs (sprintf "a " (str) " has " (int) " legs"))
(displayln ((legs "spider") 8))

;; int -> string. A partial application is a continuation, and can be used again.
(define stool (legs "stool"))
(for-each displayln (map stool '(3 4)))

(guard (problem (#t (displayln (error-object-message problem))))
  (stool "three"))
