;;; Cooperative threads and a channel. A thread that waits is a continuation in a queue.

(define ready '())

(define (schedule! thunk) (set! ready (append ready (list thunk))))

(define (run-threads)
  (unless (null? ready)
    (let ((thread (car ready)))
      (set! ready (cdr ready))
      (reset (thread))
      (run-threads))))

(define (pause) (shift k (schedule! k)))

;; A channel holds no values, only the threads that wait at each end.
(define-record-type channel
  (make-channel senders receivers)
  channel?
  (senders senders set-senders!)
  (receivers receivers set-receivers!))

(define (send! channel value)
  (shift k
    (set-senders! channel (append (senders channel) (list (cons value k))))
    (meet! channel)))

(define (receive! channel)
  (shift k
    (set-receivers! channel (append (receivers channel) (list k)))
    (meet! channel)))

(define (meet! channel)
  (match (list (senders channel) (receivers channel))
    (`(((,value . ,sender) . ,more-senders) (,receiver . ,more-receivers))
     (set-senders! channel more-senders)
     (set-receivers! channel more-receivers)
     (schedule! (lambda () (receiver value)))
     (schedule! sender))
    (_ 'wait)))

(define numbers (make-channel '() '()))

(schedule! (lambda ()
             (for-each (lambda (n) (printf "send ~a~%" n) (send! numbers n)) '(1 2 3))
             (send! numbers 'done)))

(schedule! (lambda ()
             (let loop ((total 0))
               (match (receive! numbers)
                 ('done (printf "total ~a~%" total))
                 (n (printf "got ~a~%" n) (loop (+ total n)))))))

(schedule! (lambda () (displayln "tick") (pause) (displayln "tock")))

(run-threads)
