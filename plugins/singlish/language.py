"""The Singlish plugin: Sinhala typed in Latin letters."""

import re
from pathlib import Path

from ..romanised.language import Romanised
from ..romanised.model import Conventions
from ..sinhala.language import Sinhala
from ..sinhala.normalize import normalize_token
from ..sinhala.script import JOINER, VIRAMA

_UNJOINED = re.compile(f"(?<=[කගඝතදධපබභශ]{VIRAMA})(?=[යර])")
"""After the other consonants, a ය or ර with no joiner often starts the next part of a compound."""
_ENDINGS = {"k": "ක්", "ka": "ක", "ki": "කි", "kin": "කින්", "n": "න්", "ta": "ට", "t": "ට", "di": "දී", "i": "යි"}


def tidy(word: str) -> str:
    """A word that is in no list, with its joiners put in and normalised."""
    return normalize_token(_UNJOINED.sub(JOINER, word))


class Singlish(Romanised):
    """Transliterated into Sinhala, and pronounced as that."""

    code = "singlish"
    name = "Singlish"
    model = Path(__file__).parent / "data" / "singlish.npz"
    native = Sinhala()
    conventions = Conventions(tidy=tidy, endings=_ENDINGS)
