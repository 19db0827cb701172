;;; SRFI 158: generators and accumulators. A generator is a thunk that gives the next item each
;;; time, and from then on an end-of-file object.

;;; Making generators

(define (generator . items) (list->generator items))
(define (circular-generator item . items) (list->generator (apply circular-list item items)))

(define (list->generator items)
  (lambda ()
    (if (null? items)
        (eof-object)
        (let ((item (car items)))
          (set! items (cdr items))
          item))))

(define (make-unfold-generator stop? mapper successor seed)
  (let ((done? #f))
    (lambda ()
      (if (or done? (stop? seed))
          (begin (set! done? #t) (eof-object))
          (let ((item (mapper seed)))
            (set! seed (successor seed))
            item)))))

(define (%numbers-generator stop? start step)
  (make-unfold-generator stop? values (lambda (n) (+ n step)) (if (exact? step) start (inexact start))))

(define make-iota-generator
  (case-lambda
    ((count) (make-iota-generator count 0 1))
    ((count start) (make-iota-generator count start 1))
    ((count start step) (gtake (%numbers-generator not start step) count))))

(define make-range-generator
  (case-lambda
    ((start) (%numbers-generator not start 1))
    ((start end) (make-range-generator start end 1))
    ((start end step) (%numbers-generator (lambda (n) (>= n end)) start step))))

;; A continuation is captured only as far as the generator's own prompt, so it keeps nothing of
;; those who call the generator.
(define (make-coroutine-generator procedure)
  (let ((tag (make-continuation-prompt-tag 'generator)))
    (define (yield item) (%control0 tag (lambda (k) (set! next (lambda () (k (void)))) item)))
    (define (next)
      (procedure yield)
      (set! next eof-object)
      (eof-object))
    (lambda () (%prompt tag #t next))))

(define (make-for-each-generator for-each collection)
  (make-coroutine-generator (lambda (yield) (for-each yield collection))))

(define (%start-and-end limits length)
  (values (if (pair? limits) (car limits) 0)
          (if (and (pair? limits) (pair? (cdr limits))) (cadr limits) length)))

(define (%indexed-generator ref sequence length limits)
  (let-values (((start end) (%start-and-end limits length)))
    (gmap (lambda (index) (ref sequence index)) (make-range-generator start end))))

(define (vector->generator items . limits)
  (%indexed-generator vector-ref items (vector-length items) limits))

(define (string->generator text . limits)
  (%indexed-generator string-ref text (string-length text) limits))

(define (bytevector->generator bytes . limits)
  (%indexed-generator bytevector-u8-ref bytes (bytevector-length bytes) limits))

(define (reverse-vector->generator items . limits)
  (let-values (((start end) (%start-and-end limits (vector-length items))))
    (gmap (lambda (index) (vector-ref items index)) (make-iota-generator (- end start) (- end 1) -1))))

;;; Generators from generators

(define (gcons* first . rest)
  (let ((all (cons first rest)))
    (gappend (list->generator (drop-right all 1)) (last all))))

(define (gappend . sources)
  (define (next)
    (cond ((null? sources) (eof-object))
          ((null? (cdr sources)) ((car sources)))
          (else
           (let ((item ((car sources))))
             (if (eof-object? item) (begin (set! sources (cdr sources)) (next)) item)))))
  next)

(define (gflatten source)
  (let ((items '()))
    (define (next)
      (cond ((eof-object? items) items)
            ((null? items) (set! items (source)) (next))
            (else (let ((item (car items))) (set! items (cdr items)) item))))
    next))

(define (ggroup source size . padding)
  (lambda ()
    (let ((items (generator->list source size)))
      (cond ((null? items) (eof-object))
            ((null? padding) items)
            (else (append items (make-list (- size (length items)) (car padding))))))))

(define (gmerge less? source . sources)
  (fold (lambda (right left) (%merge-generators less? left right)) source sources))

;; `heads` has the next item of each side, once they have been asked for.
(define (%merge-generators less? left right)
  (let ((heads #f))
    (lambda ()
      (unless heads (set! heads (cons (left) (right))))
      (let ((a (car heads)) (b (cdr heads)))
        (cond ((and (eof-object? a) (eof-object? b)) a)
              ((or (eof-object? a) (and (not (eof-object? b)) (less? b a)))
               (set-cdr! heads (right))
               b)
              (else (set-car! heads (left)) a))))))

;; Gives lists of one item from each source, until one of them ends.
(define (%zip-generators sources)
  (lambda ()
    (let ((items (map (lambda (source) (source)) sources)))
      (if (any eof-object? items) (eof-object) items))))

(define gmap
  (case-lambda
    ((procedure source)
     (lambda () (let ((item (source))) (if (eof-object? item) item (procedure item)))))
    ((procedure source . sources)
     (gmap (lambda (items) (%apply procedure items)) (%zip-generators (cons source sources))))))

(define (gcombine procedure seed source . sources)
  (gmap (lambda (items)
          (let-values (((item next) (%apply procedure (append items (list seed)))))
            (set! seed next)
            item))
        (%zip-generators (cons source sources))))

(define (gfilter keep? source)
  (define (next)
    (let ((item (source)))
      (if (or (eof-object? item) (keep? item)) item (next))))
  next)

(define (gremove drop? source) (gfilter (lambda (item) (not (drop? item))) source))

(define (gstate-filter procedure state source)
  (gfilter (lambda (item) (let-values (((keep? next) (procedure item state))) (set! state next) keep?))
           source))

(define (gtake source count . padding)
  (lambda ()
    (if (<= count 0)
        (eof-object)
        (let ((item (source)))
          (set! count (- count 1))
          (if (and (eof-object? item) (pair? padding)) (car padding) item)))))

(define (gdrop source count)
  (gdrop-while (lambda (item) (set! count (- count 1)) (>= count 0)) source))

(define (gtake-while keep? source)
  (lambda ()
    (let ((item (source)))
      (if (or (eof-object? item) (keep? item))
          item
          (begin (set! source eof-object) (eof-object))))))

(define (gdrop-while drop? source)
  (gstate-filter (lambda (item started?)
                   (let ((keep? (or started? (not (drop? item))))) (values keep? keep?)))
                 #f
                 source))

(define gdelete
  (case-lambda
    ((unwanted source) (gdelete unwanted source equal?))
    ((unwanted source same?) (gremove (lambda (item) (same? unwanted item)) source))))

(define gdelete-neighbor-dups
  (case-lambda
    ((source) (gdelete-neighbor-dups source equal?))
    ((source same?)
     (gstate-filter (lambda (item kept)
                      (if (and kept (same? (car kept) item)) (values #f kept) (values #t (list item))))
                    #f
                    source))))

(define (gindex source indices)
  (let ((position 0))
    (gmap (lambda (index)
            (let ((item ((gdrop source (- index position)))))
              (set! position (+ index 1))
              item))
          indices)))

(define (gselect source truths)
  (gmap car (gfilter cadr (%zip-generators (list source truths)))))

;;; Consuming generators

(define generator-fold
  (case-lambda
    ((procedure seed source)
     (let next ((seed seed))
       (let ((item (source)))
         (if (eof-object? item) seed (next (procedure item seed))))))
    ((procedure seed source . sources)
     (generator-fold (lambda (items seed) (%apply procedure (append items (list seed))))
                     seed
                     (%zip-generators (cons source sources))))))

(define generator->reverse-list
  (case-lambda
    ((source) (generator-fold cons '() source))
    ((source count) (generator->reverse-list (gtake source count)))))

(define (generator->list source . count) (reverse (apply generator->reverse-list source count)))
(define (generator->vector source . count) (list->vector (apply generator->list source count)))
(define (generator->string source . count) (list->string (apply generator->list source count)))

(define (generator->vector! items at source)
  (generator-fold (lambda (item count) (vector-set! items (+ at count) item) (+ count 1))
                  0
                  (gtake source (- (vector-length items) at))))

(define (generator-for-each procedure source . sources)
  (generator-fold (lambda (items nothing) (%apply procedure items) nothing)
                  (void)
                  (%zip-generators (cons source sources))))

(define (generator-map->list procedure source . sources)
  (reverse (generator-fold (lambda (items results) (cons (%apply procedure items) results))
                           '()
                           (%zip-generators (cons source sources)))))

(define (generator-find wanted? source)
  (let ((item ((gfilter wanted? source))))
    (and (not (eof-object? item)) item)))

(define (generator-count counted? source)
  (generator-fold (lambda (item count) (if (counted? item) (+ count 1) count)) 0 source))

(define (generator-any test source)
  (let ((item (source)))
    (and (not (eof-object? item)) (or (test item) (generator-any test source)))))

(define (generator-every test source)
  (let next ((result #t))
    (let ((item (if result (source) (eof-object))))
      (if (eof-object? item) result (next (test item))))))

(define (generator-unfold source unfold . arguments)
  (apply unfold eof-object? values (lambda (item) (source)) (source) arguments))

;;; Accumulators. Each takes items, and gives its result when it is passed an end-of-file object.

(define (make-accumulator add state finish)
  (lambda (item) (if (eof-object? item) (finish state) (set! state (add item state)))))

(define (count-accumulator) (make-accumulator (lambda (item count) (+ count 1)) 0 values))
(define (sum-accumulator) (make-accumulator + 0 values))
(define (product-accumulator) (make-accumulator * 1 values))

(define (%accumulator-in-order convert)
  (make-accumulator cons '() (lambda (items) (convert (reverse items)))))

(define (list-accumulator) (%accumulator-in-order values))
(define (vector-accumulator) (%accumulator-in-order list->vector))
(define (string-accumulator) (%accumulator-in-order list->string))
(define (bytevector-accumulator) (%accumulator-in-order (lambda (bytes) (apply bytevector bytes))))
(define (reverse-list-accumulator) (make-accumulator cons '() values))
(define (reverse-vector-accumulator) (make-accumulator cons '() list->vector))

(define (%filling-accumulator store! target at)
  (make-accumulator (lambda (item index) (store! target index item) (+ index 1))
                    at
                    (lambda (index) target)))

(define (vector-accumulator! items at) (%filling-accumulator vector-set! items at))
(define (bytevector-accumulator! bytes at) (%filling-accumulator bytevector-u8-set! bytes at))
