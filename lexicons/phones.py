"""A language's phones, and what each engine calls them."""

import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

Phones = tuple[str, ...]
NOTATIONS = ("ipa", "sphinx", "festival")


@dataclass(frozen=True)
class Phone:
    ipa: str
    name: str
    """Lower-case ASCII: Festival's name for it and, in capitals, Sphinx's."""
    features: frozenset[str] = field(default_factory=frozenset)
    parts: Phones = ()
    """For a diphthong, the vowel and glide that Sphinx models in its place."""
    stand_in: Phones = ()
    """The nearest sounds, for a model or a voice whose recordings lack this one."""

    @property
    def is_vowel(self) -> bool:
        return "vowel" in self.features


class PhoneSet:
    """Phones in a fixed order, looked up by IPA symbol."""

    def __init__(self, phones: Iterable[Phone]) -> None:
        self._phones = {phone.ipa: phone for phone in phones}
        self._capitals = {phone.ipa: phone.name.upper() for phone in self}

    def __iter__(self) -> Iterator[Phone]:
        return iter(self._phones.values())

    def __contains__(self, ipa: object) -> bool:
        return ipa in self._phones

    def __getitem__(self, ipa: str) -> Phone:
        return self._phones[ipa]

    def split_diphthongs(self, phones: Iterable[str]) -> Phones:
        return tuple([part for ipa in phones for part in self._phones[ipa].parts or (ipa,)])

    def symbols_in(self, ipa: str) -> list[str]:
        """IPA, spaced or not, as the longest phones that fit. Stress and syllable marks are dropped."""
        return self._symbol.findall(ipa)

    @cached_property
    def _symbol(self) -> re.Pattern[str]:
        longest_first = sorted(self._phones, key=len, reverse=True)
        return re.compile("|".join([*map(re.escape, longest_first), r"[^\s.ˈˌ]"]))

    def nearest(self, ipa: str, available: Collection[str], tried: Phones = ()) -> Phones:
        """The phone if it is `available`, else what stands in for it; nothing if no stand-in is."""
        if ipa in available:
            return (ipa,)
        others = () if ipa in tried else self[ipa].parts or self[ipa].stand_in
        found = [self.nearest(other, available, (*tried, ipa)) for other in others]
        return tuple(part for parts in found for part in parts) if all(found) else ()

    def spell(self, phones: Phones, notation: str) -> Phones:
        """In one of `NOTATIONS`."""
        return phones if notation == "ipa" else getattr(self, notation)(phones)

    def festival(self, phones: Iterable[str]) -> Phones:
        return tuple(self._phones[ipa].name for ipa in phones)

    def sphinx(self, phones: Iterable[str]) -> Phones:
        return tuple(map(self._capitals.__getitem__, self.split_diphthongs(phones)))


def parse_phone_table(table: str) -> PhoneSet:
    """Read rows of `IPA name feature… [= parts | ~ stand-in]`."""
    phones = []
    for row in table.strip().splitlines():
        row, _, stand_in = row.partition("~")
        row, _, parts = row.partition("=")
        ipa, name, *features = row.split()
        phones.append(Phone(ipa, name, frozenset(features), tuple(parts.split()), tuple(stand_in.split())))
    return PhoneSet(phones)
