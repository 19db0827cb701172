;;; Guile's fluids. A fluid is bound as a parameter is, and has a cell for when it is not.

(define-record-type %opaque-fluid (%fluid cell) fluid? (cell %fluid-default-cell))

;; What the cell of a fluid with no value holds.
(define %unbound (list 'unbound))

(define make-fluid
  (case-lambda
    (() (make-fluid #f))
    ((default) (%fluid (%new-cell default)))))

(define (make-unbound-fluid) (make-fluid %unbound))

(define (%default-cell who fluid)
  (if (fluid? fluid) (%fluid-default-cell fluid) (%expected who "a fluid" fluid)))

(define (%current-cell who fluid)
  (let ((default (%default-cell who fluid)))
    (%bound (car default) default)))

(define (fluid-ref fluid)
  (let ((value (cdr (%current-cell 'fluid-ref fluid))))
    (if (eq? value %unbound) (error "fluid-ref: the fluid has no value:" fluid) value)))

(define (fluid-set! fluid value) (set-cdr! (%current-cell 'fluid-set! fluid) value))
(define (fluid-unset! fluid) (set-cdr! (%current-cell 'fluid-unset! fluid) %unbound))
(define (fluid-bound? fluid) (not (eq? (cdr (%current-cell 'fluid-bound? fluid)) %unbound)))

(define (%fluid-binding fluid value) (cons (car (%default-cell 'with-fluids fluid)) value))

(define (with-fluid* fluid value thunk) (%with-bindings (list (%fluid-binding fluid value)) thunk))

(define (with-fluids* fluids new-values thunk)
  (unless (= (length fluids) (length new-values))
    (%expected 'with-fluids* "as many values as fluids" new-values))
  (%with-bindings (map %fluid-binding fluids new-values) thunk))

(define-syntax with-fluids
  (syntax-rules ()
    ((_ ((fluid value)) body1 body ...) (with-fluid* fluid value (lambda () body1 body ...)))
    ((_ ((fluid value) ...) body1 body ...)
     (with-fluids* (list fluid ...) (list value ...) (lambda () body1 body ...)))))

(define fluid->parameter
  (case-lambda
    ((fluid) (%parameter (%default-cell 'fluid->parameter fluid) #f))
    ((fluid converter)
     (fluid-set! fluid (converter (fluid-ref fluid)))
     (%parameter (%default-cell 'fluid->parameter fluid) converter))))
