#lang racket
(with-handlers ((void void))
  (call-with-exception-handler (lambda (e) (raise 2)) (lambda () (raise 1))))
