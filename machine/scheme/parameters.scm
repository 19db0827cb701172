;;; Parameters.
;;;
;;; A parameter's value is in a *cell*, which is a pair of the parameter's key and the value. Each
;;; binding has a cell of its own, and the parameter has one for when it is not bound. A parameter
;;; is a procedure that carries its key and its converter.

;; The last key that was given out. The three current ports have the first keys.
(define %last-key (list 3))

(define (%new-cell value)
  (let ((key (+ (car %last-key) 1)))
    (set-car! %last-key key)
    (cons key value)))

(define make-parameter
  (case-lambda
    ((initial) (%parameter (%new-cell initial) #f))
    ((initial converter) (%parameter (%new-cell (converter initial)) converter))))

(define (%parameter cell converter)
  (let ((key (car cell)))
    (define parameter
      (case-lambda
        (() (cdr (%bound key cell)))
        ((value) (set-cdr! (%bound key cell) (if converter (converter value) value)))))
    (%attach parameter (cons key converter))))

;; Other procedures carry data too, but theirs starts with a symbol.
(define (parameter? value)
  (let ((parts (%attached value)))
    (and parts (not (symbol? (car parts))))))

(define (%parameter-parts who parameter)
  (let ((parts (%attached parameter)))
    (if (and parts (not (symbol? (car parts)))) parts (%expected who "a parameter" parameter))))

;; A new cell for the parameter.
(define (%binding parameter value)
  (let ((parts (%parameter-parts 'parameterize parameter)))
    (cons (car parts) (if (cdr parts) ((cdr parts) value) value))))

(define (%with-bindings cells thunk)
  (if (null? cells)
      (thunk)
      (%bind (car (car cells))
             (car cells)
             (if (null? (cdr cells)) thunk (lambda () (%with-bindings (cdr cells) thunk))))))

(define-syntax parameterize
  (syntax-rules ()
    ((_ ((parameter value) ...) body1 body ...)
     (%with-bindings (list (%binding parameter value) ...) (lambda () body1 body ...)))))

;; In Racket and SRFI 226, the body sees all parameters with the values that they had here, wherever
;; it is resumed.
(define (%with-all-bindings cells thunk)
  (%bind 0 (%bound 0 #f) (lambda () (%with-bindings cells thunk))))

;;; Parameterizations

(define-record-type %opaque-parameterization
  (%parameterization bindings)
  parameterization?
  (bindings %parameterization-bindings))

(define (current-parameterization) (%parameterization (%bound 0 #f)))

(define (call-with-parameterization parameterization thunk)
  (unless (parameterization? parameterization)
    (%expected 'call-with-parameterization "a parameterization" parameterization))
  (%bind 0 (%parameterization-bindings parameterization) thunk))

;;; Dynamic binding by assignment

(define-syntax fluid-let
  (syntax-rules ()
    ((_ ((name value) ...) body1 body ...)
     (%fluid-let ((name value) ...) () (lambda () body1 body ...)))))

;; Each step makes a variable for the value that one name does not have at the moment.
(define-syntax %fluid-let
  (syntax-rules ()
    ((_ ((name value) binding ...) (done ...) thunk)
     (%fluid-let (binding ...) (done ... (name value other)) thunk))
    ((_ () ((name value other) ...) thunk)
     (let ((other value) ...)
       (define (swap!)
         (let ((old name)) (set! name other) (set! other old)) ...
         #f)
       (dynamic-wind swap! thunk swap!)))))
