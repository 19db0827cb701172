(generator 1)
