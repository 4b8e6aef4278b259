;; Homographs, as in plugins/g2p/homographs.py. The voice's table has a row (KEY CUE ...) for each, and a cue
;; is (PHONES BEFORE AFTER). Among the neighbours, "" is a pause.

(define (handa_voice_fits pattern key)
  (let ((size (- (length pattern) 1)))
    (cond ((string-equal pattern key) t)
          ((or (string-equal key "") (< size 0) (> size (length key))) nil)
          ((string-equal (substring pattern 0 1) "*")
           (string-equal (substring pattern 1 size) (substring key (- (length key) size) size)))
          (t (string-equal pattern (string-append (substring key 0 size) "*"))))))

(define (handa_voice_allows patterns key)
  (let ((left patterns))
    (while (and left (not (handa_voice_fits (car left) key)))
      (set! left (cdr left)))
    (or left (null patterns))))

(define (handa_voice_cued cues before after)
  "The phones of the first cue that fits, or nil."
  (while (and cues (not (and (handa_voice_allows (nth 1 (car cues)) before)
                             (handa_voice_allows (nth 2 (car cues)) after))))
    (set! cues (cdr cues)))
  (caar cues))

(define (handa_voice_keys token tables)
  "(KEY . WORD) for each of TOKEN's words, with a pause after them if it has one."
  (let ((words (item.daughters token)))
    (append
     (mapcar (lambda (word)
               (cons (handa_join (handa_key (apply append (handa_runs (item.name word) tables)) tables)) word))
             words)
     (if (or (handa_voice_mark token) (null words)) '(("")) nil))))

(define (handa_voice_homographs utt tables)
  "Stands in for Festival's POS module. The Word module takes a word's phonemes feature over the lexicon."
  (let ((token (and (member 'Token (utt.relationnames utt)) (utt.relation.first utt 'Token)))
        (row nil) (before ""))
    (while token
      (set! row (append row (handa_voice_keys token tables)))
      (set! token (item.next token)))
    (while row
      (let ((phones (handa_voice_cued (handa_voice_find (caar row) 'homographs)
                                      before
                                      (if (cdr row) (car (cadr row)) ""))))
        (if phones (item.set_feat (cdar row) "phonemes" (string-append "(" phones ")"))))
      (set! before (caar row))
      (set! row (cdr row))))
  utt)
