;; Reading plain text with a voice. VOICE is the voice's NAME_voice table; see definition.py.

(defvar handa_voice nil)
(defvar handa_voice_saved nil)
;; The neighbours of what is being read, or "" where punctuation stands between.
(defvar handa_voice_word_before "")
(defvar handa_voice_word_after "")
;; Whether the figure that is being read follows a dash that begins its token.
(defvar handa_voice_dashed nil)

(define (handa_voice_table key)
  (cdr (assoc key handa_voice)))

(define (handa_voice_find text key)
  (cdr (assoc_string text (handa_voice_table key))))

(defvar handa_voice_escape (format nil "%c" 27))

(define (handa_voice_after characters last)
  "What follows the first of CHARACTERS that matches LAST."
  (while (and characters (not (string-matches (car characters) last)))
    (set! characters (cdr characters)))
  (cdr characters))

(define (handa_voice_plain text)
  "TEXT without a terminal's escape sequences, such as colours and links."
  (let ((characters (utf8explode text)) (kept nil))
    (while characters
      (cond ((not (string-equal (car characters) handa_voice_escape))
             (set! kept (cons (car characters) kept))
             (set! characters (cdr characters)))
            ((string-equal (cadr characters) "[")
             (set! characters (handa_voice_after (cddr characters) "[@-~]")))
            ((string-equal (cadr characters) "]")
             (set! characters (handa_voice_after characters (format nil "%c\\|\\\\" 7))))
            (t (set! characters (handa_voice_after (cdr characters) "[0-~]")))))
    (handa_join (reverse kept))))

(define (handa_voice_name token)
  (if (handa_voice_is_byte token) "" (handa_voice_plain (item.name token))))

(define (handa_voice_kind character)
  (cond ((string-matches character "[0-9]") 'figure)
        ((member_string character (handa_voice_table 'letters)) 'word)
        ((string-matches character "[A-Za-z]") 'latin)
        (t 'other)))

(define (handa_voice_runs text)
  "TEXT as (KIND CHARACTER ...) runs. A comma or point between digits belongs to the figure."
  (let ((characters (utf8explode text)) (runs nil))
    (while characters
      (let ((kind (handa_voice_kind (car characters))))
        (if (and (member_string (car characters) '("," ".")) (eq? (caar runs) 'figure)
                 (cdr characters) (eq? (handa_voice_kind (cadr characters)) 'figure))
            (set! kind 'figure))
        (if (and (eq? kind (caar runs)) (not (eq? kind 'other)))
            (set-cdr! (car runs) (cons (car characters) (cdar runs)))
            (set! runs (cons (list kind (car characters)) runs))))
      (set! characters (cdr characters)))
    (mapcar (lambda (run) (cons (car run) (reverse (cdr run)))) (reverse runs))))

(define (handa_voice_say runs)
  (let ((words nil) (dashed (string-equal (handa_join (cdar runs)) "-")) (last_kind nil))
    (while runs
      (let ((kind (caar runs)) (text (handa_join (cdar runs))) (run (cdar runs)))
        (set! runs (cdr runs))
        (let ((next (handa_join (cdar runs))) (said nil))
          (cond
           ((or (eq? kind 'figure) (handa_voice_find text 'numerals))
            (if words (set! handa_voice_word_before (car (last words))))
            (set! handa_voice_dashed (and dashed (not words)))
            (let ((found (handa_number_read run runs)))
              (set! said (car found))
              (set! runs (cdr found))))
           ((eq? kind 'latin)
            (set! said (or (handa_voice_find text 'terms)
                           (handa_voice_find text 'english)
                           (and (not (string-matches text "[A-Z][A-Z]?[A-Z]?[A-Z]?"))
                                (handa_voice_find (downcase text) 'english))
                           (apply append (mapcar (lambda (c) (handa_voice_find (upcase c) 'terms)) run)))))
           ((eq? kind 'word)
            (set! said (or (and (string-equal next ".") (handa_voice_find text 'short)) (list text))))
           ((and (string-equal text ".") (eq? last_kind 'latin) (string-matches next "[a-z][a-z]+"))
            (set! said (handa_voice_table 'dot)))
           (t (set! said (or (handa_voice_find text 'terms) (handa_voice_mark_name text)))))
          (set! last_kind kind)
          (set! words (append words said)))))
    words))

(define (handa_voice_is_ending token)
  "Whether TOKEN is the ending of a number that the token before it holds."
  (and token (item.prev token)
       (string-matches (handa_voice_name (item.prev token)) ".*\\([0-9%]\\|½\\|[IVX][IVX]\\)")
       (string-equal (item.feat token "p.punc") "0")
       (member_string (handa_voice_name token) (handa_voice_table 'loose_suffixes))))

(define (handa_voice_words token name)
  (if (symbol-bound? 'punctuation-mode)
      (handa_voice_dispatched token)
      (handa_voice_read token name)))

(define (handa_voice_neighbours token end)
  (let ((before (item.prev token)))
    (set! handa_voice_word_before
          (cond ((not before) "")
                ((handa_voice_is_short before) (car (last (handa_voice_find (handa_voice_name before) 'short))))
                ((string-equal (item.feat before "punc") "0") (handa_voice_name before))
                (t "")))
    (set! handa_voice_word_after
          (if (and (item.next end) (string-matches (item.feat end "punc") "0\\|)"))
              (handa_voice_name (item.next end))
              ""))))

(define (handa_voice_read token name)
  (set! name (handa_voice_plain name))
  (cond ((handa_voice_is_ending token) nil)
        ((handa_voice_is_short token) (handa_voice_find name 'short))
        (t (let ((end token))
             (while (handa_voice_is_ending (item.next end))
               (set! end (item.next end))
               (set! name (string-append name (handa_voice_name end))))
             (handa_voice_neighbours token end)
             (handa_voice_say (handa_voice_runs name))))))

(define (handa_voice_is_short token)
  (and (handa_voice_find (handa_voice_name token) 'short)
       (string-matches (string-append (handa_voice_name token) (item.feat token "punc")) ".*[./'].*")))

(define (handa_voice_mark token)
  "The ending that the punctuation after TOKEN asks for, or nil. Festival leaves all but ASCII in the name."
  (let ((backwards (reverse (utf8explode (handa_voice_name token))))
        (marks (utf8explode (format nil "%s" (item.feat token "punc")))))
    (while (and backwards (eq? (handa_voice_kind (car backwards)) 'other))
      (set! marks (cons (car backwards) marks))
      (set! backwards (cdr backwards)))
    (if (or (handa_voice_is_short token) (member_string (handa_voice_name token) (handa_voice_table 'initials)))
        (set! marks (handa_voice_without "." marks)))
    (if (and (item.next token) (string-matches (item.feat token "n.prepunctuation") ".*[[({].*"))
        (set! marks (cons "(" marks)))
    (cond ((and (handa_voice_is_spelling) (item.next token)) "comma")
          ((handa_voice_any marks 'asking) "question")
          ((handa_voice_any marks 'stopping) "stop")
          ((or (handa_voice_any marks 'pausing) (string-matches (handa_voice_name token) "-+")) "comma")
          (t nil))))

(define (handa_voice_without unwanted texts)
  (apply append (mapcar (lambda (text) (if (string-equal text unwanted) nil (list text))) texts)))

(define (handa_voice_any marks key)
  (and marks (or (member_string (car marks) (handa_voice_table key)) (handa_voice_any (cdr marks) key))))

(define (handa_voice_ends token)
  (if (or (member_string (or (handa_voice_mark token) "") '("stop" "question"))
          (and (> (max_num_tokens token) 60) (not (handa_voice_continues (item.next token))))
          (string-matches (item.feat token "n.whitespace") ".*\n.*\n\\(.\\|\n\\)*"))
      1
      0))

(define (handa_voice_sayable segment)
  (or (handa_voice_find (item.name segment) 'stand_ins) (list (item.name segment))))

(define (handa_voice_segments word)
  (and (item.relation word 'SylStructure)
       (apply append (mapcar item.daughters (item.relation.daughters word 'SylStructure)))))

(define (handa_voice_phones word)
  (apply append (mapcar handa_voice_sayable (handa_voice_segments word))))

(define (handa_voice_clauses utt)
  (let ((clauses nil) (words nil)
        (token (and (member 'Token (utt.relationnames utt)) (utt.relation.first utt 'Token))))
    (if (not token)
        (set! words (reverse (mapcar handa_voice_phones (utt.relation.items utt 'Word)))))
    (while token
      (mapcar (lambda (word)
                (let ((phones (handa_voice_phones word)))
                  (if phones (set! words (cons phones words)))))
              (item.daughters token))
      (let ((mark (handa_voice_mark token)))
        (cond ((and mark words)
               (set! clauses (cons (cons mark (reverse words)) clauses))
               (set! words nil))
              ((and mark clauses (not (string-equal mark "comma")))
               (set-car! (car clauses) mark))))
      (set! token (item.next token)))
    (reverse (if words (cons (cons "stop" (reverse words)) clauses) clauses))))

(define (handa_voice_time_words utt)
  "Put the words' own segments in the place of those that were said for them. Index marks depend on this."
  (let ((said (utt.relation.items utt 'Segment)))
    (mapcar
     (lambda (segment)
       (while (string-equal (item.name (car said)) "pau")
         (set! said (cdr said)))
       (item.insert (car said) segment 'before)
       (mapcar (lambda (phone)
                 (item.set_feat segment 'end (item.feat (car said) 'end))
                 (item.delete (car said))
                 (set! said (cdr said)))
               (handa_voice_sayable segment)))
     (apply append (mapcar handa_voice_segments (utt.relation.items utt 'Word))))))

(define (handa_voice_synth utt)
  "Duration_Stretch sets the speed, as it does for other voices."
  (handa_voice_synthesise utt
                          (handa_voice_labels (handa_voice_clauses utt) (handa_voice_table 'vowels))
                          (car (handa_voice_table 'model))
                          (/ 1 (Parameter.get 'Duration_Stretch)))
  (handa_voice_time_words utt)
  (utt.wave.rescale utt (car (handa_voice_table 'gain)))
  utt)

(define (handa_voice_skip utt)
  utt)

(define (handa_voice_restore)
  (mapcar (lambda (saved) (set-symbol-value! (car saved) (cdr saved))) handa_voice_saved)
  (set! handa_voice_saved nil))

(define (handa_voice_settings)
  "Festival's variables that the voice depends on and that voice_reset leaves as another voice set them."
  (list (list 'eou_tree '((lisp_handa_voice_ends > 0.5) ((1)) ((0))))
        (list 'token_to_words handa_voice_words)
        (list 'token_pos_cart_trees nil)
        (list 'token.whitespace " \t\n\r")
        (list 'token.punctuation "\"'`.,:;!?(){}[]")
        (list 'token.prepunctuation "\"'`({[")
        (list 'token.singlecharsymbols "")
        (list 'before_synth_hooks default_before_synth_hooks)
        (list 'after_analysis_hooks default_after_analysis_hooks)))

(define (handa_voice_select name voice)
  "Set all that the voice uses, and arrange for the next voice to get back what others do not set."
  (voice_reset)
  (set! handa_voice voice)
  (set! handa_voice_saved
        (mapcar (lambda (setting) (cons (car setting) (symbol-value (car setting)))) (handa_voice_settings)))
  (mapcar (lambda (setting) (set-symbol-value! (car setting) (cadr setting))) (handa_voice_settings))
  (Parameter.set 'Language (car (handa_voice_table 'language)))
  (Parameter.set 'PhoneSet (car (handa_voice_table 'language)))
  (Parameter.set 'Token_Method 'Token_Any)
  (mapcar (lambda (method) (Parameter.set method handa_voice_skip))
          '(POS_Method Phrasify_Method Pause_Method Int_Target_Method Duration_Method PostLex_Method))
  ;; These change nothing, but Speech Dispatcher fails with a voice that cannot tell it its pitch.
  (Parameter.set 'Int_Method "Simple")
  (set! int_accent_cart_tree '((NONE)))
  (set! int_simple_params (list (cons 'f0_mean (handa_voice_table 'pitch)) '(f0_std 30)))
  (Parameter.set 'Synth_Method handa_voice_synth)
  (set! current_voice_reset handa_voice_restore)
  (set! current-voice name))
