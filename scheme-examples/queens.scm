;;; N queens by backtracking. `choose` captures the rest of the search and runs it once for each
;;; option, so the search itself reads as if every guess were right.

(define n 6)

;; The rest of the search gives a list of solutions, and so does `choose`.
(define (choose options)
  (shift rest (append-map rest options)))

(define (fail) (choose '()))

;; `placed` has the column of the queen in each earlier row, nearest first.
(define (attacked? column placed)
  (let scan ((placed placed) (distance 1))
    (and (pair? placed)
         (or (= column (car placed))
             (= distance (abs (- column (car placed))))
             (scan (cdr placed) (+ distance 1))))))

(define (queens size)
  (reset
   (let place ((row 0) (placed '()))
     (if (= row size)
         (list (reverse placed))
         (let ((column (choose (iota size))))
           (when (attacked? column placed) (fail))
           (place (+ row 1) (cons column placed)))))))

(define (draw board)
  (for-each (lambda (queen)
              (do ((column 0 (+ column 1))) ((= column n) (newline))
                (display (if (= column queen) " Q" " ."))))
            board))

(define solutions (queens n))

(printf "~a queens: ~a solutions~%" n (length solutions))
(unless (null? solutions) (draw (car solutions)))
