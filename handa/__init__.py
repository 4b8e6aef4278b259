"""Sinhala for the Festival synthesiser and the CMU Sphinx recogniser.

The public API is what the modules in `MODULES` list in `__all__`, with `HandaError`, which is raised for
whatever the user can mend, and `HandaWarning`. Everything else may change. The commonest names can also be
imported from `handa` itself: `normalize`, `to_tags`, `from_tags`, `G2P`, `Recogniser`, `Speaker`,
`SpellChecker` and `transliterate`. A module is loaded when it is first used.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from handa.common.errors import HandaError, HandaWarning

if TYPE_CHECKING:
    from handa.recognition import Recogniser
    from handa.spelling import SpellChecker
    from handa.text import G2P, from_tags, normalize, to_tags
    from handa.translit import transliterate
    from handa.voice import Speaker

MODULES = (
    "text",
    "lexicon",
    "recognition",
    "sphinx",
    "festival",
    "voice",
    "spelling",
    "translit",
    "documents",
    "manifests",
    "pages",
    "doctor",
    "web",
)
_HOMES = {
    **dict.fromkeys(("G2P", "from_tags", "normalize", "to_tags"), "text"),
    "Recogniser": "recognition",
    "Speaker": "voice",
    "SpellChecker": "spelling",
    "transliterate": "translit",
}

__all__ = [
    "G2P",
    "HandaError",
    "HandaWarning",
    "Recogniser",
    "Speaker",
    "SpellChecker",
    "from_tags",
    "normalize",
    "to_tags",
    "transliterate",
]


def __getattr__(name: str) -> Any:
    if name in MODULES:
        return import_module(f"handa.{name}")
    if name in _HOMES:
        return getattr(import_module(f"handa.{_HOMES[name]}"), name)
    raise AttributeError(f"module 'handa' has no attribute {name!r}")
