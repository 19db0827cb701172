;;; The current ports, and the procedures that use them when they are given none. A call with a
;;; port goes straight to the primitive of the same name.

(define (%input) (cdr (%bound 1 %input-cell)))
(define (%output) (cdr (%bound 2 %output-cell)))

(define %input-cell (cons 1 (%standard-port 0)))
(define %output-cell (cons 2 (%standard-port 1)))

(define current-input-port (%parameter %input-cell #f))
(define current-output-port (%parameter %output-cell #f))
(define current-error-port (%parameter (cons 3 (%standard-port 2)) #f))

;; (%with-default name current (operand ...)) is the primitive, with its port made optional.
(define-syntax %with-default
  (syntax-rules ()
    ((_ name current (operand ...))
     (case-lambda
       ((operand ...) (name operand ... (current)))
       ((operand ... port) (name operand ... port))))
    ((_ name current (operand ...) range)
     (case-lambda
       ((operand ...) (name operand ... (current)))
       ((operand ... port) (name operand ... port))
       ((operand ... port start) (name operand ... port start))
       ((operand ... port start end) (name operand ... port start end))))))

(define read (%with-default read %input ()))
(define read-char (%with-default read-char %input ()))
(define peek-char (%with-default peek-char %input ()))
(define char-ready? (%with-default char-ready? %input ()))
(define read-line (%with-default read-line %input ()))
(define read-string (%with-default read-string %input (count)))
(define read-u8 (%with-default read-u8 %input ()))
(define peek-u8 (%with-default peek-u8 %input ()))
(define u8-ready? (%with-default u8-ready? %input ()))
(define read-bytevector (%with-default read-bytevector %input (count)))
(define read-bytevector! (%with-default read-bytevector! %input (bytes) range))

(define display (%with-default display %output (value)))
(define write (%with-default write %output (value)))
(define write-shared (%with-default write-shared %output (value)))
(define write-simple (%with-default write-simple %output (value)))
(define pretty-print (%with-default pretty-print %output (value)))
(define newline (%with-default newline %output ()))
(define write-char (%with-default write-char %output (character)))
(define write-string (%with-default write-string %output (string) range))
(define write-u8 (%with-default write-u8 %output (byte)))
(define write-bytevector (%with-default write-bytevector %output (bytes) range))
(define flush-output-port (%with-default flush-output-port %output ()))

;; If the procedure does not return, the port stays open: a continuation may come back to it.
(define (call-with-port port procedure)
  (unless (port? port) (%expected 'call-with-port "a port" port))
  (let ((result (procedure port)))
    (close-port port)
    result))

(define (call-with-input-file name procedure) (call-with-port (open-input-file name) procedure))
(define (call-with-output-file name procedure) (call-with-port (open-output-file name) procedure))

(define (with-input-from-file name thunk)
  (call-with-input-file name (lambda (port) (%bind 1 (cons 1 port) thunk))))

(define (with-output-to-file name thunk)
  (call-with-output-file name (lambda (port) (%bind 2 (cons 2 port) thunk))))

(define (call-with-output-string procedure)
  (let ((port (open-output-string)))
    (procedure port)
    (get-output-string port)))

(define (with-output-to-string thunk)
  (call-with-output-string (lambda (port) (%bind 2 (cons 2 port) thunk))))
