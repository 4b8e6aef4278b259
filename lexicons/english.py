"""The English dictionary and language model that come with pocketsphinx."""

import math
from bisect import bisect
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from ..common.ascii_paths import readable
from ..common.errors import HandaError


def english_file(name: str) -> Path:
    """The path of a file of the English model, such as `en-us.lm.bin`."""
    package = find_spec("pocketsphinx")  # found, not imported, which would load the recogniser
    path = Path(package.origin or "" if package else "").parent / "model" / "en-us" / name
    if not path.is_file():
        raise HandaError(f"{path}: the English dictionary is missing; reinstall pocketsphinx")
    return path


@cache
def _lines() -> list[str]:
    return sorted(english_file("cmudict-en-us.dict").read_text("utf-8").splitlines())


def english_words() -> list[str]:
    """Every headword, sorted. A further pronunciation is headed `word(2)`."""
    return [line.partition(" ")[0] for line in _lines()]


def english_phones(word: str) -> list[str]:
    """In ARPAbet, without stress. Empty if the dictionary lacks the word."""
    lines = _lines()
    head, *phones = lines[min(bisect(lines, f"{word} "), len(lines) - 1)].split()
    return phones if head == word else []


def english_shares() -> dict[str, float]:
    """Each word's unigram probability. That of a word outside the language model is 0."""
    from pocketsphinx import Config, LogMath, NGramModel

    logs = LogMath()
    with readable(english_file("en-us.lm.bin")) as path:
        model = NGramModel(Config(loglevel="FATAL"), logs, path)
    return {word: math.exp(logs.log_to_ln(model.prob([word]))) for word in english_words() if "(" not in word}
