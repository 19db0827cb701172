(throw 'full 3)
