(import (scheme r5rs) (only (scheme base) guard include))
(include "parts/show.scm")

(show (exact->inexact 1/4) (inexact->exact 0.5) (force (delay 1)) (cadddr '(1 2 3 4)) (char-upcase #\a) (sqrt 9))
