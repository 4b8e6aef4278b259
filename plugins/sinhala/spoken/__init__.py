"""Numbers, abbreviations and Latin words as Sinhala words, and dictated numbers as figures."""

from importlib import import_module
from typing import Any


def __getattr__(name: str) -> Any:
    """These compile many patterns, so they are loaded when first used. A list of words needs none."""
    if name in ("dictated", "digits", "expansion"):
        return import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
