;;; For a program that asks what kind an exception is. Guile's own `error` has the kind misc-error,
;;; and that of its R7RS library has none. Its arguments depend on whether the call was compiled.

(define (error . arguments)
  (%doubt! "the program may look into the arguments of an error, which Guile's compiler changes")
  (apply (@ (guile) error) arguments))
