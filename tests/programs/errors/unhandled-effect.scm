(import (scheme base) (landin effects))
(define-effect (ask question))
(+ 1 (ask 'name))
