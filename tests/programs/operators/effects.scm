;; (landin effects). Each result is worked out from the rules in docs/operators.md.
(import (scheme base) (scheme write) (landin effects))
(define (say x) (write x) (newline))
(define-effect (get))
(define-effect (put value))
(define-effect (flip))

(define (with-state initial thunk)
  ((handle (thunk)
     ((get) k (lambda (s) ((k s) s)))
     ((put new) k (lambda (s) ((k #f) new)))
     (return (result) (lambda (s) (list result s))))
   initial))
(define (all thunk) (handle (list (thunk)) ((flip) k (append (k #t) (k #f)))))
(define (program) (if (flip) (put (+ (get) 1)) (put (+ (get) 10))) (get))

;; Forwarding, and the order of handlers.
(say (all (lambda () (with-state 0 program))))
(say (with-state 0 (lambda () (all program))))

;; A clause and the return clause run outside their handler.
(say (handle (handle (get) ((get) k (k (list 'inner (get)))) (return (v) (list v (get))))
       ((get) k (k 'outer))))

;; A shallow resumption has neither the handler nor its return clause.
(say (handle (handle-shallow (list (get) (get)) ((get) k (k 'first)) (return (v) 'unused))
       ((get) k (k 'second))))
(say (handle-shallow (values 1 2) (return (a b) (+ a b))))

;; Each effect is its own, whatever its name.
(define other (make-effect 'get))
(say (guard (e ((unhandled-effect? e) (error-object-irritants e))) (handle (other 1) ((get) k 0))))

(say (guard (e (#t (error-object-message e))) (handle (flip) ((flip) (once k) (k #t) (k #f)))))
(say (handle (guard (e ((symbol? e) (list 'caught e (get)))) (flip))
       ((flip) (once k) (discontinue k 'stop))
       ((get) k (k 'still-handled))))
