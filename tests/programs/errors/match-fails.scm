(display "before")
(match '(1 2) ((list a) a))
