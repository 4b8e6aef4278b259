"""How often English words and romanised names get their usual Sinhala spelling. It takes about a minute."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Mapping
from pathlib import Path
from zlib import crc32

from timing import data_argument

from handa.plugins.sinhala.english import build, mining, names
from handa.plugins.sinhala.english.guessing import guess, learn_rules
from handa.plugins.sinhala.english.sounds import sounds_of, written
from handa.plugins.sinhala.spoken.latin import in_sinhala

LEAST_USES = 3
"""A loan that the texts have less often may be a chance likeness."""


def report(name: str, say: Callable[[str], str | None], right: Mapping[str, Collection[str]]) -> None:
    hits = sum(
        sounds_of((say(word) or "").replace(" ", "")) in spellings for word, spellings in right.items()
    )
    print(f"{name}: {100 * hits / len(right):.1f}% of {len(right)}", flush=True)


def held_out_loans(sources: build.Sources) -> dict[str, set[str]]:
    """A tenth of the mined loans, spelt by what is learnt from the rest."""
    words = build.aligned_words(sources)
    loans = build.mined_loans(sources, words)
    held = {word for word in words if crc32(word.encode()) % 10 == 0}
    right = {word: {mining.sounds(loans[word])} for word in held & loans.keys()}
    right = {word: said for word, said in right.items() if sources.corpus.counts[min(said)] >= LEAST_USES}
    learnt = mining.learn({word: loans[word] for word in loans.keys() - held})
    print(f"{len(words)} words, of which {len(loans)} are loans")
    for name, habits in (("first guesses", mining.Habits()), ("learnt habits", learnt)):
        said = {word: written(mining.sounds(habits.likeliest(words[word][0].slots))) for word in right}
        report(f"Held-out loans by {name}", said.get, right)
    rules = learn_rules(
        (word, build.by_letter(word, variants, loans.get(word) or learnt.likeliest(variants[0].slots)))
        for word, variants in words.items()
        if word not in held
    )
    report("Held-out loans by their letters alone", lambda word: written(guess(word, rules)), right)
    return right


def romanised_pairs(path: Path, english: Collection[str]) -> dict[str, dict[str, set[str]]]:
    """Dakshina's words. One is English if the lexicon has it and it is not the Sinhala letter for letter."""
    kinds: dict[str, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
    votes: dict[str, Counter[str]] = defaultdict(Counter)
    for row in path.read_text("utf-8").splitlines():
        word, roman, count = row.split("\t")
        votes[word][roman] += int(count)
    for word, romans in votes.items():
        own = names.index([word])
        for roman in romans:
            if len(roman) > 3 and roman in english and own.keys().isdisjoint(names.lookups(roman)):
                kinds["English words"][roman].add(sounds_of(word))
        if (usual := romans.most_common(1)[0][0]) not in english:
            kinds["romanised Sinhala"][usual].add(sounds_of(word))
    return kinds


def main() -> None:
    data = data_argument(__doc__)
    sources = build.read_sources(data)
    for kind, right in romanised_pairs(data / "singlish" / "words-dev.tsv", sources.british).items():
        report(f"Dakshina's {kind}", in_sinhala, right)
    held_out_loans(sources)


if __name__ == "__main__":
    main()
