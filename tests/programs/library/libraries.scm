(import (scheme base) (scheme write)
        (prefix (only (parts stack) push!) stack:)
        (rename (except (parts stack) push!) (with-pushed during))
        (parts client))
(include "parts/show.scm")

;; The macro still reaches the library's own `pop!` and `push!`.
(define (pop!) 'mine)
(stack:push! 1)
(push-twice! 2)
(show (during 3 (stack->list)) (stack->list) (pop!))
