;; Sinhala numbers, by the method of plugins/sinhala/spoken/numbers.py and from its tables.
;; Festival's numbers are too coarse for a crore, so a number is a list of digits, the lowest first.

(define (handa_number_word key)
  (car (handa_voice_table key)))

(define (handa_number_trim digits)
  "Without leading zeros, so that zero is nil."
  (let ((highest_first (reverse digits)))
    (while (and highest_first (string-equal (car highest_first) "0"))
      (set! highest_first (cdr highest_first)))
    (reverse highest_first)))

(define (handa_number_first count items)
  (if (and items (> count 0)) (cons (car items) (handa_number_first (- count 1) (cdr items))) nil))

(define (handa_number_form digits form)
  (car (handa_voice_find (handa_join (reverse digits)) form)))

(define (handa_number_attach words ending)
  (let ((backwards (reverse words)))
    (reverse (cons (string-append (car backwards) ending) (cdr backwards)))))

(define (handa_number_and words)
  (handa_number_attach words (handa_number_word 'and)))

(define (handa_number_parts digits form)
  "The words of a number above zero, the last of them from the table FORM."
  (let ((scales (handa_voice_table 'scales)))
    (while (and scales (< (length digits) (length (car scales))))
      (set! scales (cdr scales)))
    (cond
     (scales
      (let ((zeros (- (length (car scales)) 1)))
        (let ((count (nth_cdr zeros digits)) (rest (handa_number_trim (handa_number_first zeros digits))))
          (let ((words (if (and (equal? zeros 2) (equal? count '("1")))
                           (handa_voice_table 'one_before_hundred)
                           (handa_number_parts count 'stems)))
                (scale (handa_number_form (car scales) (if rest 'stems form))))
            (append (if (or (string-equal (car count) "0") (equal? (cadr count) "1"))
                        (append words (list scale))
                        (handa_number_attach words scale))
                    (if rest (handa_number_parts rest form) nil))))))
     ((handa_number_form digits form) (list (handa_number_form digits form)))
     (t (list (handa_number_form (list "0" (cadr digits)) 'stems) (handa_number_form (list (car digits)) form))))))

(define (handa_number_digit digit)
  (handa_number_form (list digit) 'names))

(define (handa_number_whole written)
  (let ((digits (handa_number_trim (reverse written))))
    (cond ((or (> (length written) (handa_number_word 'most_digits))
               (and (> (length written) 2) (string-equal (car written) "0")))
           (mapcar handa_number_digit written))
          ((not digits) (list (handa_number_digit "0")))
          ((handa_number_form digits 'names) (list (handa_number_form digits 'names)))
          (t (handa_number_parts digits 'names)))))

(define (handa_number_figure characters)
  "The words for digits with commas and a point. With several points, as in a date, each part is a number."
  (let ((parts (list nil)))
    (mapcar (lambda (c) (if (string-equal c ".")
                            (set! parts (cons nil parts))
                            (set-car! parts (cons (string-append c) (car parts)))))
            (handa_voice_without "," characters))
    (set! parts (reverse (mapcar reverse parts)))
    (if (equal? (length parts) 2)
        (let ((words (append (handa_number_and (handa_number_whole (car parts))) (handa_voice_table 'point)
                             (list (handa_number_digit (car (cadr parts)))))))
          (mapcar (lambda (digit) (set! words (append (handa_number_and words) (list (handa_number_digit digit)))))
                  (cdr (cadr parts)))
          words)
        (apply append (mapcar handa_number_whole parts)))))

(define (handa_number_suffix text)
  "The row of the suffix table that TEXT begins with: (BEGINNING FORM ADDED), where ADDED replaces BEGINNING."
  (let ((rows (handa_voice_table 'suffixes)))
    (while (and rows (not (string-matches text (string-append (caar rows) ".*"))))
      (set! rows (cdr rows)))
    (car rows)))

(define (handa_number_formed words form)
  "WORDS with the last of them in FORM: name, stem, count, ordinal or in."
  (let ((backwards (reverse words)) (stems (handa_voice_table (if (eq? form 'count) 'count_stems 'ordinal_stems))))
    (let ((word (car backwards)))
      (while (and stems (not (string-matches word (string-append ".*" (caar stems)))))
        (set! stems (cdr stems)))
      (cond ((eq? form 'in) (set! word (string-append word (handa_number_link "in"))))
            ((and (eq? form 'ordinal) (string-equal word (handa_number_digit "1"))
                  (or (not (cdr backwards)) (member_string (cadr backwards) (handa_voice_table 'months))))
             (set! word (handa_number_word 'first)))
            ((and stems (not (eq? form 'name)))
             (set! word (string-append (substring word 0 (- (length word) (length (caar stems)))) (cadr (car stems))))))
      (reverse (cons word (cdr backwards))))))

(define (handa_number_inflect words suffix)
  (let ((row (handa_number_suffix suffix)))
    (handa_number_attach (handa_number_formed words (cadr row))
                         (string-append (car (cddr row)) (string-after suffix (car row))))))

;; A number in its sentence, by the rules of data/numbers-in-context.txt. A rule is
;; (KINDS BEFORE ENDINGS AFTER SAY WORD ...), and each of its cues is a regular expression.

(define (handa_number_link name)
  (car (handa_voice_find name 'links)))

(define (handa_number_any test items)
  (while (and items (not (test (car items))))
    (set! items (cdr items)))
  items)

(define (handa_number_cued cues word)
  (or (not cues) (handa_number_any (lambda (cue) (string-matches word cue)) cues)))

(define (handa_number_rule section kinds ending after)
  "(SAY WORD ...) of the first rule that fits."
  (let ((plain (lambda (word) (handa_join (handa_voice_without (handa_number_word 'joiner) (utf8explode word))))))
    (let ((before (plain handa_voice_word_before)) (next (plain after)))
      (nth_cdr 4 (car (handa_number_any
                       (lambda (rule)
                         (and (or (not (car rule)) (handa_number_any (lambda (k) (member_string k kinds)) (car rule)))
                              (handa_number_cued (nth 2 rule) ending)
                              (handa_number_cued (nth 3 rule) next)
                              (handa_number_cued (nth 1 rule) before)))
                       (handa_voice_table section)))))))

(define (handa_number_split text marks)
  (let ((parts (list "")))
    (mapcar (lambda (c) (if (member_string c marks)
                            (set! parts (cons "" parts))
                            (set-car! parts (string-append (car parts) c))))
            (utf8explode text))
    (reverse parts)))

(define (handa_number_value text)
  (parse-number (handa_join (handa_voice_without "," (utf8explode text)))))

(define (handa_number_kinds written unit)
  (let ((kinds (list (string-append "=" written))) (ends (handa_number_split written '("-"))))
    (mapcar (lambda (shape) (if (string-matches written (cadr shape)) (set! kinds (cons (car shape) kinds))))
            (handa_voice_table 'shapes))
    (if (string-matches written "[1-9][0-9,]*-[0-9,]+")
        (set! kinds (cons (if (< (handa_number_value (car ends)) (handa_number_value (cadr ends))) "rising" "falling")
                          kinds)))
    (if unit
        (cons "measure" (handa_voice_without "clock" (handa_voice_without "round-clock" kinds)))
        kinds)))

(define (handa_number_said text)
  (handa_number_figure (utf8explode (or (car (handa_voice_find text 'numerals)) text))))

(define (handa_number_each parts ending between)
  "The PARTS in words. All but the last take ENDING, and then the words BETWEEN."
  (if (cdr parts)
      (append (handa_number_attach (handa_number_said (car parts)) ending) between
              (handa_number_each (cdr parts) ending between))
      (handa_number_said (car parts))))

(define (handa_number_time parts say)
  (let ((hour (handa_number_value (car parts))))
    (let ((shown (format nil "%d" (cond ((> hour 12) (- hour 12)) ((> hour 0) hour) (t 12)))))
      (append (if (or (eq? say 'time-of-day) (and (eq? say 'time) (or (> hour 12) (< hour 1))))
                  (list (nth (if (and (> hour 11) (< hour 24)) 1 0) (handa_voice_table 'halves_of_day)))
                  nil)
              (handa_number_each (cons shown (handa_voice_without "00" (cdr parts))) (handa_number_word 'and) nil)))))

(define (handa_number_month_day parts)
  (cons (nth (- (handa_number_value (car parts)) 1) (handa_voice_table 'months)) (handa_number_said (cadr parts))))

(define (handa_number_reading written rule ending)
  "What Scheme has no reading for is said as its figures side by side."
  (let ((say (car rule)) (parts (handa_number_split written '("-" "/" ":"))) (link handa_number_link))
    (cond ((handa_voice_find written 'halves))
          ((eq? say 'words) (cdr rule))
          ((member say '(hour time time-of-day)) (handa_number_time (handa_number_split written '("." ":")) say))
          ((eq? say 'date)
           (set! parts (handa_number_split written '("-" "/" ".")))
           (append (handa_number_formed (handa_number_said (car parts)) 'in) (handa_number_month_day (cdr parts))))
          ((eq? say 'month-day) (handa_number_month_day parts))
          ((and (or (eq? say 'portion) (and (eq? say 'fraction) (string-equal written "1/2")))
                (handa_voice_find written 'portions)))
          ((member say '(fraction portion))
           (append (handa_number_inflect (handa_number_said (cadr parts)) (link "out-of")) (handa_number_said (car parts))))
          ((eq? say 'digits) (handa_number_each (utf8explode written) (handa_number_word 'and) nil))
          ((eq? say 'against) (handa_number_each parts (link "against") nil))
          ((eq? say 'over) (handa_number_each parts "" (list (link "over"))))
          ((eq? say 'between)
           (handa_number_attach (handa_number_each parts (link "both") nil) (if (string-equal ending "") (link "both") "")))
          ((member say '(from from-to))
           (append (handa_number_each parts (link "in") (list (link "from"))) (if (eq? say 'from) nil (list (link "to")))))
          (t (handa_number_each parts (if (string-matches written ".*:.*") (handa_number_word 'and) "") nil)))))

(define (handa_number_in_form words form ending)
  (cond ((eq? (car form) 'apart) (append words (list ending)))
        (form (handa_number_attach (handa_number_formed words (car form)) (string-append (or (cadr form) "") ending)))
        ((string-equal ending "") words)
        (t (handa_number_inflect words ending))))

(define (handa_number_read figure runs)
  "(WORDS . RUNS): the FIGURE's words with its unit, which is said first, and its ending; and the runs left."
  (let ((written (handa_join figure)) (unit nil) (ending "")
        (next (lambda () (handa_join (cdar runs)))))
    (while (and (string-matches written "[0-9].*") (string-matches (next) "[-/:]") (eq? (car (cadr runs)) 'figure))
      (set! written (string-append written (next) (handa_join (cdr (cadr runs)))))
      (set! runs (cddr runs)))
    (if (handa_voice_find (string-append written (next)) 'halves)
        (begin (set! written (string-append written (next))) (set! runs (cdr runs))))
    (if (set! unit (handa_voice_find (next) 'units))
        (set! runs (cdr runs)))
    (if (and (eq? (caar runs) 'word) (handa_number_suffix (next)))
        (begin (set! ending (next)) (set! runs (cdr runs))))
    (let ((kinds (handa_number_kinds written unit)) (after (if runs (if (eq? (caar runs) 'word) (next) "") handa_voice_word_after)))
      (let ((rule (or (handa_number_rule 'readings kinds ending after) '(number))))
        (cons (append (handa_voice_without handa_voice_word_before unit)
                      (handa_number_in_form
                       (append (and handa_voice_dashed
                                    (equal? (handa_number_rule 'dashes kinds ending after) '(minus))
                                    (handa_voice_table 'minus))
                               (handa_number_reading written rule ending))
                       (and (not (member (car rule) '(from-to between)))
                            (handa_number_rule 'forms (cons (string-append (car rule)) kinds) ending after))
                       ending))
              runs)))))
