#lang racket/base
;;; Racket, with racket/control and its own SRFI libraries. racket-adapted.rkt or racket-unadapted.rkt
;;; follows, with its control operators.

(require (prefix-in racket: racket/base) racket/control)
(provide (all-defined-out) (rename-out [%if if] [%let-values let-values] [letrec letrec*]))

(define-syntax-rule (%main call) (module+ main call))
(define %version version)
(define (%halt) (exit 0))
(define %has-libraries? #f)

(define %accepts? procedure-arity-includes?)

(define-namespace-anchor %anchor)

(define (%start! folders)
  (print-struct #f)
  (current-namespace (namespace-anchor->empty-namespace %anchor))
  (for-each namespace-require '(racket/base (for-syntax racket/base) racket/control racket/generator
                                racket/promise))
  (when folders
    ;; A minimal installation lacks some of these, and then the names are missing.
    (for ([library '(srfi/1 srfi/9 srfi/69 racket/match
                     (rename racket/promise delay-force lazy)
                     (only racket/math nan? infinite?)
                     (only racket/port with-output-to-string call-with-output-string)
                     (only racket/vector vector-append vector-copy vector-map))])
      (with-handlers ([exn:fail? void]) (namespace-require library))))
  (namespace-require (variable-reference->resolved-module-path (#%variable-reference))))

(define (%evaluate form) (eval form))

(define (%bound? name)
  (or (identifier-binding (namespace-symbol->identifier name) 0 #t)
      (namespace-variable-value name #t (lambda () #f))))

(define (%value name) (with-handlers ([exn:fail? (lambda (problem) #f)]) (eval name)))

(define %top (make-continuation-prompt-tag 'top))
(define %delimit-form call-with-continuation-prompt)

(define (%describe object)
  (define text (if (exn? object) (exn-message object) (%written object)))
  (cond [(and (exn:fail:contract:variable? object) (regexp-match? #rx"before its definition" text))
         (list "undefined" (symbol->string (exn:fail:contract:variable-id object)))]
        [(or (exn:fail:syntax? object) (exn:fail:read? object) (exn:fail:out-of-memory? object)
             (exn:fail:filesystem:missing-module? object) (exn:fail:unsupported? object)
             (and %is-adapted? (regexp-match? #rx"continuation barrier" text)))
         (list "refused" text)]
        [else (list "error" text)]))

(struct %error exn:fail (irritants))

(define (error message . irritants)
  (if (and (symbol? message) (pair? irritants) (string? (car irritants)))
      (apply error (format "~a: ~a" message (car irritants)) (cdr irritants))
      (raise (%error (format "~a" message) (current-continuation-marks) irritants))))

(define error-object? exn?)
(define error? exn?)
(define read-error? exn:fail:read?)
(define file-error? exn:fail:filesystem?)
(define (error-object-message object)
  (unless (%error? object) (%doubt-wording!))
  (exn-message object))
(define (error-object-irritants object)
  (if (%error? object) (%error-irritants object) (begin (%doubt-wording!) '())))

(define-syntax %if
  (syntax-rules () [(_ test yes) (if test yes (void))] [(_ test yes no) (if test yes no)]))

(define-syntax %let-values
  (syntax-rules ()
    [(_ ([(name ...) value] ...) body ...) (let-values ([(name ...) value] ...) body ...)]
    [(_ ([formals value]) body ...) (call-with-values (lambda () value) (lambda formals body ...))]))

;; Racket's own does not convert the first value.
(define (make-parameter initial [convert #f])
  (racket:make-parameter (if convert (convert initial) initial) convert))

(define exact inexact->exact)
(define inexact exact->inexact)
(define (eof-object) eof)
(define flush-output-port flush-output)
(define (output-port-open? port) (not (port-closed? port)))
(define (close-port port) (if (input-port? port) (close-input-port port) (close-output-port port)))
(define (read-line [port (current-input-port)]) (racket:read-line port 'any))
(define (sort a b) (if (procedure? a) (list-sort a b) (list-sort b a)))
(define (list-sort less? items)
  (if (vector? items) (list->vector (list-sort less? (vector->list items))) (racket:sort items less?)))

;;; A file that starts with #lang runs as it is, with none of the above.

(define (%check-module path report folder)
  (define answers (open-output-file report))
  (define halt (exit-handler))
  (define (end kind text)
    (plumber-flush-all (current-plumber))
    (%answer answers "0" kind text "")
    (halt 0))
  (define (check-file who path modes)
    (define (is-inside?)
      (regexp-match? (string-append "^" (regexp-quote folder) "/")
                     (path->string (simplify-path (path->complete-path path) #f))))
    (when (or (memq 'execute modes) (and (or (memq 'write modes) (memq 'delete modes)) (not (is-inside?))))
      (end "outside" (format "~a" path))))
  (%answer answers "ready" (%version))
  (exit-handler (lambda (status) (end "exit" (if (byte? status) (number->string status) "0"))))
  (uncaught-exception-handler (lambda (object) (apply end (%describe object))))
  (current-namespace (make-base-empty-namespace))
  (current-security-guard
   (make-security-guard (current-security-guard) check-file (lambda _ (end "outside" "the network"))))
  (for ([part '((configure-runtime) () (main))])
    (define module (if (null? part) (string->path path) `(submod ,(string->path path) ,@part)))
    (when (module-declared? module #t) (dynamic-require module #f)))
  (end "value" "#<void>"))
