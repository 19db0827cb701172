(include "parts/show.scm")

(define loads 0)
(load "parts/loaded.scm")
(load "parts/loaded.scm" (interaction-environment))
(show loads (inner 1) (let ((a 1) (old 2)) (swap! a old) (list a old)))
(show (guard (e ((file-error? e) 'missing)) (load "parts/absent.scm")))
(show (reset (list (eval '(shift k (append (k 1) (k 2))) (interaction-environment)))))

(include-ci "parts/upper.scm")
(define-library (declared elsewhere)
  (include-library-declarations "parts/declarations.scm")
  (begin (define answer 42)))
(show shouted (eval 'answer (environment '(declared elsewhere))))
