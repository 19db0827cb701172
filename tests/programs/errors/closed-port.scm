(define port (open-input-string "a"))
(close-port port)
(read-char port)
