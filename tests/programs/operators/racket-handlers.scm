#lang racket
;; A handler runs where the raise is, behind a barrier, and passes its result on. Output: Racket 8.7.
(require racket/control racket/generator)
(displayln (with-handlers ((number? values)) (call-with-exception-handler add1 (lambda () (raise 1)))))
(define (can-capture? . barrier)
  (let/ec out
    (call-with-exception-handler
     (lambda (e) (out (with-handlers ((exn? (lambda (e) #f))) (call/comp continuation?))))
     (lambda () (apply raise 1 barrier)))))
(displayln (list (can-capture?) (can-capture? #f)))
(displayln
 (with-handlers ((exn? (lambda (e) (continuation-mark-set->list (exn-continuation-marks e) 'in))))
   (with-continuation-mark 'in 'f (list (with-continuation-mark 'in 'g (error "stop"))))))
(displayln (list (object-name (make-continuation-prompt-tag 'mine)) (object-name (new-prompt))
                 (object-name (default-continuation-prompt-tag))))
(displayln (list (reset (shift k (continuation? k))) (prompt (control k (continuation? k)))))
(define tag (new-prompt))
(displayln (prompt-at tag (let/ec k (continuation-prompt-available? tag k))))
(displayln (% (+ 1 (fcontrol 2 #:tag tag)) (lambda (v k) (k (k v))) #:tag tag))
(displayln (call-with-values (lambda () (% (abort 1 2))) list))
