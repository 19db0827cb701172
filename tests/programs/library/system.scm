(import (scheme base) (scheme process-context) (scheme time) (scheme write))
(include "parts/show.scm")

(show (map string? (command-line)) (get-environment-variable "LANDIN_NO_SUCH_VARIABLE"))
(show (equal? (cdr (assoc "PATH" (get-environment-variables))) (get-environment-variable "PATH")))
(show (> (current-second) 1e9) (exact-integer? (jiffies-per-second))
      (let* ((before (current-jiffy)) (after (current-jiffy))) (and (exact-integer? before) (<= before after))))

(dynamic-wind (lambda () (display "in "))
              (lambda ()
                (dynamic-wind (lambda () (display "deeper ")) exit (lambda () (display "back "))))
              (lambda () (display "out") (newline)))
(display "not reached")
