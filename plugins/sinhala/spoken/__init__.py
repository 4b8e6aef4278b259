"""Numbers, abbreviations and Latin words as Sinhala words, and dictated numbers as figures."""

from importlib import import_module
from typing import Any


def __getattr__(name: str) -> Any:
    """These two compile many patterns, so they are loaded when first used. A list of words needs neither."""
    if name in ("dictated", "expansion"):
        return import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
