"""The record behind `handa normalize --spoken --explain`."""

from typing import NamedTuple


class Rewrite(NamedTuple):
    """Some text, the words that it became, and the rule that chose them."""

    written: str
    said: str
    rule: str

    def __str__(self) -> str:
        return f"{self.written} → {self.said} ({self.rule})"
