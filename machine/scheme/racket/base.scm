;;; What a `#lang racket` file sees in place of Landin's own meanings. The expander finds
;;; `%racket:name` where such a file says `name`.

;;; The top level

;; The expander puts this around each top-level expression, so it is part of the form's continuation.
(define (%print-values result)
  (let next ((all (%values->list result)))
    (when (pair? all)
      (unless (eq? (car all) (void))
        (%print-as-racket (car all) (%output) 'print)
        (newline (%output)))
      (next (cdr all))))
  result)

;;; Ending the program

;; No after thunk of a dynamic-wind is run, and anything but a status from 1 to 255 means success.
(define %racket:exit
  (case-lambda
    (() (emergency-exit 0))
    ((status) (emergency-exit (if (and (exact-integer? status) (<= 1 status 255)) status 0)))))

;;; Input and output

(define-syntax %racket-printer
  (syntax-rules ()
    ((_ how)
     (case-lambda
       ((value) (%print-as-racket value (%output) 'how))
       ((value port) (%print-as-racket value port 'how))))))

(define %racket:display (%racket-printer display))
(define %racket:write (%racket-printer write))

(define %racket:displayln
  (case-lambda
    ((value) (%racket:displayln value (%output)))
    ((value port) (%racket:display value port) (newline port))))

(define (%racket:format template . arguments)
  (if (string? template)
      (%format-as-racket template arguments)
      (apply format template arguments)))

(define (%racket:printf template . arguments)
  (write-string (%format-as-racket template arguments) (%output)))

(define %racket:number->string
  (case-lambda
    ((z) (if (number? z) (%format-as-racket "~a" (list z)) (number->string z)))
    ((z radix) (if (eqv? radix 10) (%racket:number->string z) (number->string z radix)))))

;; Returns the number of characters that it wrote.
(define %racket:write-string
  (case-lambda
    ((text) (%racket:write-string text (%output)))
    ((text port) (write-string text port) (string-length text))
    ((text port start) (write-string text port start) (- (string-length text) start))
    ((text port start end) (write-string text port start end) (- end start))))

;; Only a newline ends the line.
(define %racket:read-line
  (case-lambda
    (() (%racket:read-line (%input)))
    ((port)
     (let next ((line '()))
       (let ((c (read-char port)))
         (cond ((and (eof-object? c) (null? line)) c)
               ((or (eof-object? c) (char=? c #\newline)) (list->string (reverse line)))
               (else (next (cons c line)))))))))

;;; Data

(define-syntax %racket:begin0
  (syntax-rules () ((_ first rest ...) (let ((result first)) rest ... result))))

(define (%racket:void? value) (eq? value (void)))
(define %racket:null '())
(define %racket:list* cons*)
(define %racket:andmap every)
(define %racket:ormap any)


;; Removes the first item that is the same as the given one.
(define %racket:remove
  (case-lambda
    ((item items) (%racket:remove item items equal?))
    ((item items same?)
     (let next ((rest items) (before '()))
       (cond ((null? rest) items)
             ((same? item (car rest)) (append-reverse before (cdr rest)))
             (else (next (cdr rest) (cons (car rest) before))))))))

(define (%racket:hash . contents)
  (error "hash: Racket's immutable hash tables are not supported; SRFI 69 has mutable ones"))

(define %racket:make-string
  (case-lambda
    ((length) (make-string length #\null))
    ((length fill) (make-string length fill))))

;; As in Racket, 0.0 and -0.0 both have a real logarithm, and that of an exact 0 is an error.
(define (%racket:log z . base)
  (when (eqv? z 0) (%fail 'divide-by-zero "log: division by zero"))
  (apply log (if (eqv? z -0.0) 0.0 z) base))
