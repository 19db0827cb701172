(import (except (scheme base) map for-each member assoc list-copy) (scheme write) (srfi 1))
(include "parts/show.scm")

(define (fresh . items) items)
(define digits (iota 10))

;; Constructors and predicates
(show (xcons 1 2) (cons* 1) (cons* 1 2 '(3)) (list-tabulate 3 -) (take (circular-list 1 2) 5) (list-copy '(1)))
(show (iota 0) (iota 3 1) (iota 3 0 -2) (iota 2 1/2 1/2) (iota -1))
(for-each (lambda (x) (show (proper-list? x) (circular-list? x) (dotted-list? x) (not-pair? x)))
          (list '() '(1) '(1 . 2) 3 (circular-list 1)))
(show (null-list? '()) (null-list? (circular-list 1)) (null-list? 3))
(show (list= eq?) (list= eq? '(a)) (list= = '(1 2) '(1 2.0) '(1 2)) (list= = '(1) '(1 2)) (list= < '(1) '(2) '(2)))

;; Selectors
(show (map (lambda (get) (get digits)) (list first second third fourth fifth sixth seventh eighth ninth tenth)))
(show (third '(1 2)) (car+cdr '(1 . 2)) (last '(1 2 . 3)) (last-pair '(1 2 . 3)) (last '()))
(show (take '(1 2 . 3) 2) (drop '(1 2 . 3) 2) (take '(1) 2) (take-right '(1 2 . 3) 1) (drop-right '(1 2 . 3) 1))
(show (take-right '(1 2) 0) (drop-right '(1 2) 0) (drop-right '(1 2) 2) (split-at '(1 2 3) 1))
(show (take! (fresh 1 2 3) 2) (drop-right! (fresh 1 2 3) 2) (split-at! (fresh 1 2 3) 2))

;; Joining and zipping
(show (length+ '(1 2)) (length+ (circular-list 1)) (concatenate '((1) () (2) 3)) (concatenate '()))
(show (append! (fresh) (fresh 1) (fresh) (fresh 2) 3) (append!) (concatenate! (list (fresh 1) (fresh 2))))
(show (reverse! (fresh 1 2)) (append-reverse '(2 1) '(3)) (append-reverse! (fresh 2 1) 3))
(show (zip '(1 2)) (zip '(1 2 3) (circular-list 'a 'b)) (unzip1 '((1) (2))) (unzip2 '((1 a) (2 b))))
(show (unzip3 '((1 2 3))) (unzip4 '((1 2 3 4))) (unzip5 '((1 2 3 4 5))))
(show (count even? digits) (count < '(1 5 2) '(2 3 4 5)) (count < '(1 5 2) (circular-list 3)))

;; Folding, unfolding and mapping
(show (fold cons '() '(1 2)) (fold cons* '() '(a b) '(1 2 3)) (fold-right cons '() '(1 2)) (fold-right cons* '() '(a b) '(1 2 3)))
(show (pair-fold cons '() '(a b)) (pair-fold-right cons '() '(a b)) (pair-fold cons* '() '(a b) '(1 2)))
(show (pair-fold (lambda (pair tail) (set-cdr! pair tail) pair) '() (fresh 1 2 3)))
(show (reduce - 0 '()) (reduce - 0 '(5)) (reduce list 0 '(1 2 3)) (reduce-right list 0 '(1 2 3)) (reduce-right + 0 '()))
(show (unfold zero? - (lambda (n) (- n 1)) 3) (unfold not-pair? car cdr '(1 . 2) list))
(show (unfold-right zero? - (lambda (n) (- n 1)) 3) (unfold-right null? car cdr '(1 2) '(3)))
(show (map + '(1 2) (circular-list 10)) (map! - (fresh 1 2)) (map-in-order + '(1) '(2)))
(show (append-map list '(1 2) '(a b)) (append-map! (lambda (x) (fresh x x)) '(1 2)))
(show (filter-map (lambda (x) (and (odd? x) (- x))) digits) (filter-map (lambda (a b) (and a b)) '(#f #t) '(1 2)))
(show (let ((seen '())) (pair-for-each (lambda (a b) (set! seen (cons (list a b) seen))) '(1 2) '(x y)) seen))

;; Filtering and searching
(show (filter odd? digits) (remove odd? digits) (partition odd? '(1 2 3)))
(show (filter! odd? (fresh 1 2)) (remove! odd? (fresh 1 2)) (partition! odd? (fresh 1 2)))
(show (find even? '(1 2 4)) (find even? '()) (find-tail even? '(1 2 3)) (find even? (circular-list 1 2)))
(show (take-while odd? '(1 2 3)) (drop-while odd? '(1 2 3)) (drop-while odd? '(1)) (take-while! odd? (fresh 1 2)))
(show (span odd? '(1 2 3)) (break odd? '(2 3 4)) (span! odd? (fresh 1 2)) (break! odd? (fresh 1 2)))
(show (any odd? '()) (any memv '(1 2) '((0) (2 3))) (any odd? (circular-list 2 1)) (any < '(1) '()))
(show (every odd? '()) (every + '(1 2)) (every + '(1 2) '(3 4 5)) (every < '(1 5) '(2 3)) (every < '() '(1)))
(show (list-index even? '(1 2)) (list-index even? '(1)) (list-index = '(1 2 3) '(3 2 1)))

;; Deleting, and association lists
(show (delete "a" '("a" b "a")) (delete 2 '(1 2 3) <) (delete! 1 (fresh 1 2)))
(show (delete-duplicates '(a b a c b)) (delete-duplicates '(2 1 3) <) (delete-duplicates! (fresh 1 1.0) =))
(show (alist-cons 'a 1 '()) (let* ((old '((a . 1))) (new (alist-copy old))) (values new (eq? (car old) (car new)))))
(show (alist-delete 'a '((a . 1) (b . 2) (a . 3))) (alist-delete 2 '((1 . a) (3 . b)) <) (alist-delete! 1 (fresh '(1))))

(show (member 2 '(1 2 3) <) (assoc 2 '((1 . a) (3 . c)) <))

;; Sets
(show (lset<= eq?) (lset<= eq? '(a) '(b a) '(a b c)) (lset<= eq? '(a b) '(a)) (lset= eq? '(a b) '(b a a)) (lset= eq? '(a) '(a b)))
(show (lset-adjoin eq? '(a b) 'c 'a 'd) (lset-union eq?) (lset-union eq? '(a b) '(c a d)) (lset-union eq? '() '(a a)))
(show (lset-intersection eq? '(a b c) '(c a) '(a c d)) (lset-difference eq? '(a b c) '(a) '(c)))
(show (lset-diff+intersection eq? '(a b c) '(c) '(a)) (lset= eq? '(a d) (lset-xor eq? '(a b c) '(b d) '(c))) (lset-xor eq?))
(show (lset-union! eq? (fresh 'a) (fresh 'b)) (lset-intersection! eq? (fresh 'a 'b) '(b)) (lset-difference! eq? (fresh 'a 'b) '(b)))
(show (lset-xor! eq? (fresh 'a 'b) (fresh 'b)) (lset-diff+intersection! eq? (fresh 'a 'b) '(b)))
