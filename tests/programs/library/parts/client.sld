(define-library (parts client)
  (import (scheme base) (parts stack))
  (export push-twice! stack->list)
  (begin (define (push-twice! item) (push! item) (push! item))))
