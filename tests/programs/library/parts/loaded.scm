(define loads (+ loads 1))
(define-syntax swap! (syntax-rules () ((_ a b) (let ((old a)) (set! a b) (set! b old)))))
(define inner (reset (+ 1 (shift k k))))
