;; A guard that declines cannot go back behind a barrier, so it raises the object from where it is.
(write (guard (e (#t (list 'outer e)))
         (guard (e ((string? e) e))
           (call-with-continuation-barrier (lambda () (raise 'inner))))))
;; A jump that is refused leaves no extent.
(define inside (call-with-continuation-barrier (lambda () (call/cc values))))
(dynamic-wind (lambda () (display "["))
              (lambda () (guard (e (#t (display (error-object-message e)))) (inside 1)))
              (lambda () (display "]")))
;; A jump within the barrier is allowed.
(write (call-with-continuation-barrier
        (lambda () (let ((k (dynamic-wind void (lambda () (call/cc values)) void))) (if (number? k) k (k 3))))))
(newline)
