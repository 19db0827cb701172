;;; SRFI 1, the list library. Those of its procedures that call nothing back are mostly primitives.
;;; The SRFI lets a procedure whose name ends in ! reuse its argument. Ours do not, so that a
;;; callback can be re-entered.

;;; Making lists

(define (xcons rest first) (cons first rest))

(define (list-tabulate count procedure)
  (%check-count 'list-tabulate count)
  (let next ((index 0))
    (if (= index count) '() (cons (procedure index) (next (+ index 1))))))

(define (%check-count who count)
  (unless (and (exact-integer? count) (>= count 0))
    (%expected who "an exact integer from 0 up" count)))

(define (circular-list first . rest)
  (let ((items (cons first rest)))
    (set-cdr! (last-pair items) items)
    items))

(define iota
  (case-lambda
    ((count) (iota count 0 1))
    ((count start) (iota count start 1))
    ((count start step)
     (%check-count 'iota count)
     (do ((index (- count 1) (- index 1))
          (items '() (cons (+ start (* index step)) items)))
         ((< index 0) items)))))

;;; Predicates

(define (proper-list? value) (list? value))
(define (dotted-list? value) (not (or (list? value) (circular-list? value))))
(define (not-pair? value) (not (pair? value)))
(define (null-list? items) (and (not (pair? items)) (null? (%end 'null-list? items))))

;; Whether each list is related to the next.
(define (%each-pair related? lists)
  (or (null? lists) (every related? lists (cdr lists))))

(define (list= same? . lists)
  (%each-pair (lambda (as bs)
                (or (eq? as bs)
                    (let next ((as as) (bs bs))
                      (if (and (pair? as) (pair? bs))
                          (and (same? (car as) (car bs)) (next (cdr as) (cdr bs)))
                          (eq? (or (pair? as) (%end 'list= as)) (or (pair? bs) (%end 'list= bs)))))))
              lists))

;;; Selectors

(define (%nth who index items)
  (let next ((tail items) (left index))
    (cond ((not (pair? tail)) (%expected who "a longer list" items))
          ((= left 0) (car tail))
          (else (next (cdr tail) (- left 1))))))

(define (first items) (%nth 'first 0 items))
(define (second items) (%nth 'second 1 items))
(define (third items) (%nth 'third 2 items))
(define (fourth items) (%nth 'fourth 3 items))
(define (fifth items) (%nth 'fifth 4 items))
(define (sixth items) (%nth 'sixth 5 items))
(define (seventh items) (%nth 'seventh 6 items))
(define (eighth items) (%nth 'eighth 7 items))
(define (ninth items) (%nth 'ninth 8 items))
(define (tenth items) (%nth 'tenth 9 items))

(define (car+cdr pair) (values (car pair) (cdr pair)))

(define (%halves who items count)
  (%check-count who count)
  (or (%split-before items count) (%expected who "a longer list" items)))

(define (take-right items count) (cdr (%halves 'take-right items count)))
(define (drop-right items count) (list-copy (car (%halves 'drop-right items count))))
(define (split-at items count) (values (take items count) (drop items count)))

;;; Lengths, joining and zipping

(define (length+ items) (and (not (circular-list? items)) (length items)))
(define (concatenate lists) (%apply append lists))
(define (zip items . more) (apply map list items more))

(define (unzip1 rows) (map car rows))
(define (unzip2 rows) (values (map car rows) (map cadr rows)))
(define (unzip3 rows) (values (map car rows) (map cadr rows) (map caddr rows)))
(define (unzip4 rows) (values (map car rows) (map cadr rows) (map caddr rows) (map cadddr rows)))
(define (unzip5 rows)
  (values (map car rows) (map cadr rows) (map caddr rows) (map cadddr rows) (map fifth rows)))

;; Programs call append! for its effect, although the SRFI does not promise one. So this is the one
;; linear-update procedure that does change its arguments.
(define (append! . lists)
  (let join ((lists lists))
    (cond ((null? lists) '())
          ((null? (cdr lists)) (car lists))
          ((null? (car lists)) (join (cdr lists)))
          (else (set-cdr! (last-pair (car lists)) (join (cdr lists))) (car lists)))))

;;; Folding and mapping

;; For several lists at once: the list of the arguments for each call.
(define (%rows items more) (apply map list items more))

(define count
  (case-lambda
    ((holds? items) (fold (lambda (item total) (if (holds? item) (+ total 1) total)) 0 items))
    ((holds? items . more) (count (lambda (row) (%apply holds? row)) (%rows items more)))))

(define fold
  (case-lambda
    ((combine initial items)
     (let next ((items items) (so-far initial))
       (if (pair? items)
           (next (cdr items) (combine (car items) so-far))
           (begin (%end 'fold items) so-far))))
    ((combine initial items . more)
     (let next ((lists (cons items more)) (so-far initial))
       (let ((arguments (%cars 'fold lists (list so-far))))
         (if arguments (next (%cdrs lists) (%apply combine arguments)) so-far))))))

(define fold-right
  (case-lambda
    ((combine initial items)
     (let next ((items items))
       (if (pair? items)
           (combine (car items) (next (cdr items)))
           (begin (%end 'fold-right items) initial))))
    ((combine initial items . more)
     (fold-right (lambda (row so-far) (%apply combine (append row (list so-far))))
                 initial
                 (%rows items more)))))

(define (pair-fold combine initial items . more)
  (let next ((lists (cons items more)) (so-far initial))
    (if (%cars 'pair-fold lists '())
        (next (%cdrs lists) (%apply combine (append lists (list so-far))))
        so-far)))

(define (pair-fold-right combine initial items . more)
  (let next ((lists (cons items more)))
    (if (%cars 'pair-fold-right lists '())
        (%apply combine (append lists (list (next (%cdrs lists)))))
        initial)))

(define (pair-for-each procedure items . more)
  (let next ((lists (cons items more)))
    (when (%cars 'pair-for-each lists '())
      (let ((tails (%cdrs lists)))
        (%apply procedure lists)
        (next tails)))))

(define (reduce combine identity items)
  (if (null-list? items) identity (fold combine (car items) (cdr items))))

(define (reduce-right combine identity items)
  (reduce combine identity (reverse items)))

(define unfold
  (case-lambda
    ((stop? item successor seed) (unfold stop? item successor seed (lambda (seed) '())))
    ((stop? item successor seed tail)
     (let next ((seed seed))
       (if (stop? seed) (tail seed) (cons (item seed) (next (successor seed))))))))

(define unfold-right
  (case-lambda
    ((stop? item successor seed) (unfold-right stop? item successor seed '()))
    ((stop? item successor seed tail)
     (let next ((seed seed) (items tail))
       (if (stop? seed)
           items
           (let ((items (cons (item seed) items))) (next (successor seed) items)))))))

(define (append-map procedure items . more)
  (concatenate (if (null? more) (map procedure items) (apply map procedure items more))))

(define (filter-map procedure items . more)
  (filter (lambda (result) result)
          (if (null? more) (map procedure items) (apply map procedure items more))))

;;; Filtering and searching

(define (filter keep? items)
  (let next ((items items))
    (cond ((not (pair? items)) (%end 'filter items))
          ((keep? (car items)) (cons (car items) (next (cdr items))))
          (else (next (cdr items))))))

(define (remove drop? items) (filter (lambda (item) (not (drop? item))) items))

(define (partition holds? items)
  (let next ((items items) (in '()) (out '()))
    (cond ((not (pair? items)) (%end 'partition items) (values (reverse in) (reverse out)))
          ((holds? (car items)) (next (cdr items) (cons (car items) in) out))
          (else (next (cdr items) in (cons (car items) out))))))

(define (find-tail holds? items) (%find-tail 'find-tail holds? items))

(define (find holds? items)
  (let ((tail (%find-tail 'find holds? items)))
    (and tail (car tail))))

(define (span holds? items)
  (let next ((items items) (taken '()))
    (if (and (not (null-list? items)) (holds? (car items)))
        (next (cdr items) (cons (car items) taken))
        (values (reverse taken) items))))

(define (break holds? items) (span (lambda (item) (not (holds? item))) items))

(define (take-while holds? items)
  (let-values (((taken rest) (span holds? items))) taken))

(define (drop-while holds? items)
  (or (%find-tail 'drop-while (lambda (item) (not (holds? item))) items) '()))

;; The last call of the predicate is a tail call.
(define any
  (case-lambda
    ((holds? items)
     (let next ((items items))
       (cond ((not (pair? items)) (%end 'any items) #f)
             ((null? (cdr items)) (holds? (car items)))
             (else (or (holds? (car items)) (next (cdr items)))))))
    ((holds? items . more) (%search 'any #f holds? (cons items more)))))

(define every
  (case-lambda
    ((holds? items)
     (let next ((items items))
       (cond ((not (pair? items)) (%end 'every items) #t)
             ((null? (cdr items)) (holds? (car items)))
             (else (and (holds? (car items)) (next (cdr items)))))))
    ((holds? items . more) (%search 'every #t holds? (cons items more)))))

;; `any` and `every` on several lists. The search goes on as long as each result, taken as a
;; boolean, equals `usual`.
(define (%search who usual holds? lists)
  (let next ((arguments (%cars who lists '())) (lists lists))
    (if arguments
        (let* ((tails (%cdrs lists)) (following (%cars who tails '())))
          (if following
              (let ((result (%apply holds? arguments)))
                (if (eq? (not result) usual) result (next following tails)))
              (%apply holds? arguments)))
        usual)))

(define (list-index holds? items . more)
  (let next ((lists (cons items more)) (index 0))
    (let ((arguments (%cars 'list-index lists '())))
      (and arguments (if (%apply holds? arguments) index (next (%cdrs lists) (+ index 1)))))))

;;; Deleting, and association lists

(define (%equivalence optional) (if (null? optional) equal? (car optional)))

(define (delete item items . same?)
  (let ((same? (%equivalence same?)))
    (remove (lambda (other) (same? item other)) items)))

(define (delete-duplicates items . same?)
  (reverse (%adjoin-all (%equivalence same?) '() items)))

(define (alist-cons key value entries) (cons (cons key value) entries))

(define (alist-copy entries)
  (map (lambda (entry) (if (pair? entry) (cons (car entry) (cdr entry)) entry)) entries))

(define (alist-delete key entries . same?)
  (let ((same? (%equivalence same?)))
    (remove (lambda (entry) (same? key (car entry))) entries)))

;;; Lists as sets

;; A hash table of the set, if many items will be sought in it and `same?` is an equivalence that a
;; table knows. Otherwise #f, and each item is compared with each element.
(define (%set-table same? set items)
  (let ((all? (lambda (holds?) (and (every holds? set) (every holds? items)))))
    (and (list? items)
         (> (length items) 32)
         (list? set)
         (or (eq? same? equal?)
             (eq? same? eqv?)
             (eq? same? eq?)
             (and (eq? same? =) (all? exact-integer?))
             (and (eq? same? char=?) (all? char?))
             (and (eq? same? string=?) (all? string?)))
         (let ((table (%make-table (if (or (eq? same? equal?) (eq? same? string=?)) 1 0) same? #f)))
           (for-each (lambda (element) (%table-set! table element #t)) set)
           table))))

(define (%adjoin-all same? set items)
  (let ((table (%set-table same? set items)))
    (fold (lambda (item set)
            (cond ((if table (%table-ref table item #f) (any (lambda (old) (same? old item)) set)) set)
                  (else (when table (%table-set! table item #t))
                        (cons item set))))
          set
          items)))

;; A predicate that says whether one of the items is in the set. `compare` is `same?`, perhaps with
;; its arguments swapped.
(define (%in-set same? compare set items)
  (let ((table (%set-table same? set items)))
    (if table
        (lambda (item) (%table-ref table item #f))
        (lambda (item) (and (member item set compare) #t)))))

(define (%subset? same? compare as bs) (every (%in-set same? compare bs as) as))

(define (lset<= same? . sets) (%each-pair (lambda (as bs) (%subset? same? same? as bs)) sets))

(define (lset= same? . sets)
  (%each-pair (lambda (as bs)
                (and (%subset? same? same? as bs) (%subset? same? (lambda (b a) (same? a b)) bs as)))
              sets))

(define (lset-adjoin same? set . items) (%adjoin-all same? set items))

(define (lset-union same? . sets)
  (let ((sets (drop-while null? sets)))
    (if (null? sets) '() (%adjoin-all same? (car sets) (concatenate (cdr sets))))))

(define (%in-any same? sets items) (%in-set same? same? (concatenate sets) items))

(define (lset-intersection same? set . others)
  (let ((tests (map (lambda (other) (%in-set same? same? other set)) others)))
    (filter (lambda (item) (every (lambda (in?) (in? item)) tests)) set)))

(define (lset-difference same? set . others) (remove (%in-any same? others set) set))

(define (lset-diff+intersection same? set . others)
  (let-values (((in out) (partition (%in-any same? others set) set))) (values out in)))

(define (lset-xor same? . sets)
  (reduce (lambda (bs as) (append (lset-difference same? as bs) (lset-difference same? bs as)))
          '()
          sets))

;;; The linear-update names

(define take! take)
(define drop-right! drop-right)
(define split-at! split-at)
(define concatenate! concatenate)
(define reverse! reverse)
(define append-reverse! append-reverse)
(define append-map! append-map)
(define map! map)
(define filter! filter)
(define partition! partition)
(define remove! remove)
(define take-while! take-while)
(define span! span)
(define break! break)
(define delete! delete)
(define delete-duplicates! delete-duplicates)
(define alist-delete! alist-delete)
(define lset-union! lset-union)
(define lset-intersection! lset-intersection)
(define lset-difference! lset-difference)
(define lset-xor! lset-xor)
(define lset-diff+intersection! lset-diff+intersection)
(define map-in-order map)
