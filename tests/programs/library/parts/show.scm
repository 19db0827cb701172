;; (show expression ...) writes all their values on one line, with `error` for one that raises.
(define-syntax show
  (syntax-rules ()
    ((_ expression ...)
     (let* ((line '())
            (line (append line (guard (problem (#t '(error)))
                                 (call-with-values (lambda () expression) list))))
            ...)
       (write line)
       (newline)))))
