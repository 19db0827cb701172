(match '(1 2) ((list-no-order a b) a))
