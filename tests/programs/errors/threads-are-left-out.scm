(thread (lambda () 1))
