;; Wrong: a capture sends its body to the delimiter as a thunk, and so a procedure that the program
;; itself returns is taken for one.
(define own (make-continuation-prompt-tag))

(define (serve result)
  (if (procedure? result) (serve (reset-at own (result))) result))

(define-syntax reset (syntax-rules () ((_ body) (serve (reset-at own body)))))

(define-syntax shift
  (syntax-rules ()
    ((_ k body)
     (shift-at own raw (lambda () (let ((k (lambda (value) (serve (raw value))))) body))))))
