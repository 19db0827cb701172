;; Run in an empty folder.
(import (scheme base) (scheme file) (scheme read) (scheme write))
(include "../library/parts/show.scm")

(define (problem thunk) (guard (e ((file-error? e) 'file-error)) (thunk)))

(show (file-exists? "text")
      (call-with-output-file "text" (lambda (port) (write '(a "λ") port) (newline port) 'written))
      (file-exists? "text")
      (call-with-input-file "text" read)
      (with-input-from-file "text" (lambda () (let* ((a (read-char)) (b (read-line))) (values a b)))))

;; Opening a file for output empties it.
(with-output-to-file "text" (lambda () (display "x")))
(show (call-with-port (open-input-file "text") (lambda (port) (read-string 100 port))))

(let ((port (open-binary-output-file "bytes")))
  (write-bytevector (bytevector 0 13 10 255) port)
  (close-output-port port)
  (show (output-port-open? port) (write-u8 1 port)))
(show (call-with-port (open-binary-input-file "bytes")
        (lambda (port)
          (let loop ((all '()))
            (let ((byte (read-u8 port)))
              (if (eof-object? byte) (reverse all) (loop (cons byte all))))))))

;; Far longer than a buffer, so that characters and data straddle its ends.
(define long (make-list 20000 'λx€))
(let ((port (open-output-file "text")))
  (write long port)
  (flush-output-port port)
  (show (equal? long (call-with-input-file "text" read)))
  (close-port port))

(delete-file "text")
(delete-file "bytes")
(show (file-exists? "text")
      (problem (lambda () (open-input-file "text")))
      (problem (lambda () (delete-file "text")))
      (problem (lambda () (open-output-file "no/folder"))))
