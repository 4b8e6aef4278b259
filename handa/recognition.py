"""Speech to text: transcription, dictation, forced alignment and enrolment."""

from handa.common.desktop.remote import toggle_dictation
from handa.sphinx_wrapper.decoding.alignment import Aligner
from handa.sphinx_wrapper.decoding.batch import Transcription, transcribe_all
from handa.sphinx_wrapper.decoding.captions import as_written
from handa.sphinx_wrapper.decoding.formats import render
from handa.sphinx_wrapper.decoding.punctuation import written
from handa.sphinx_wrapper.decoding.recogniser import Recogniser
from handa.sphinx_wrapper.decoding.results import Phrase, Sound, Word
from handa.sphinx_wrapper.decoding.window_dictation import WindowDictation
from handa.sphinx_wrapper.training.enrolment import Profile, adapt

__all__ = [
    "Aligner",
    "Phrase",
    "Profile",
    "Recogniser",
    "Sound",
    "Transcription",
    "WindowDictation",
    "Word",
    "adapt",
    "as_written",
    "render",
    "toggle_dictation",
    "transcribe_all",
    "written",
]
