"""Act on spoken commands by their grammar's tags, however they are worded: python commands.py speech.wav"""

import sys
from pathlib import Path

from handa import Recogniser

GRAMMAR = """#JSGF V1.0;
grammar trips;
public <go> = [මම | අපි] <day> (කොළඹ | නුවර | ගාල්ල) {place} (යනවා | යමු);
public <cancel> = [ගමන] අවලංගු කරන්න;
<day> = අද {today} | හෙට {tomorrow};
"""
Path("trips.gram").write_text(GRAMMAR, "utf-8")

for phrase in Recogniser(grammar="trips.gram", reject=True).transcribe(sys.argv[1]):
    said = dict(zip(phrase.grammar_tags, phrase.tagged_words, strict=True))
    if phrase.rule == "go":
        print("Booking", said["place"], "for", "today" if "today" in said else "tomorrow")
    elif phrase.rule == "cancel":
        print("Cancelling")
