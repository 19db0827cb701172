;;; What travels with a delimited continuation: the dynamic-winds and the parameter bindings that
;;; are inside its prompt, and none of those outside.

(define user (make-parameter 'nobody))
(define colour (make-parameter 'plain))

(define (report) (printf "  user ~a, colour ~a~%" (user) (colour)))

(define resume
  (parameterize ((user 'ada))
    (reset
     (parameterize ((colour 'red))
       (dynamic-wind (lambda () (displayln "open"))
                     (lambda () (report) (shift k k) (report))
                     (lambda () (displayln "close")))))))

(displayln "suspended")
(resume)
(parameterize ((user 'peter) (colour 'blue))
  (resume))
