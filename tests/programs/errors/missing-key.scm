(hash-table-ref (make-hash-table) 'colour)
