(format "~z" 1)
