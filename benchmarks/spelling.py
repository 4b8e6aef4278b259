"""The spell checker beside Hunspell: speed, memory, and accuracy by cross-validation."""

import zlib
from collections.abc import Callable, Sequence
from pathlib import Path

from timing import HANDA, Run, data_argument, run

HUNSPELL = ("hunspell", "-i", "utf-8", "-d", "si_LK", "-a")
FOLDS = 5


def first_suggestions(words: Sequence[str]) -> tuple[Run, list[str]]:
    done = run(*HUNSPELL, stdin="".join(f"^{word}\n" for word in words).encode())
    firsts = [answer.split("\n")[0] for answer in done.output.partition("\n")[2].split("\n\n")]
    return done, [
        first.partition(": ")[2].split(", ")[0] if first.startswith("&") else word
        for word, first in zip(words, firsts[: len(words)], strict=True)
    ]


def compare_with_hunspell(folder: Path) -> None:
    """On a sample, since Hunspell is slow on misspellings."""
    pairs = [line.split("\t") for line in (folder / "dev.tsv").read_text("utf-8").splitlines()]
    wrong, meant = zip(*pairs[::2], strict=True)
    ours = run(*HANDA, "spell", "--fix", "--no-personal", stdin="\n".join(wrong).encode())
    theirs, fixed = first_suggestions(wrong)
    print(f"{len(wrong)} misspellings, start-up included")
    for name, done in (("handa", ours), ("Hunspell", theirs)):
        print(f"  {name}: {done.cpu_seconds:.1f} s of processor time, {done.megabytes:.0f} MB")
    print(f"  {theirs.cpu_seconds / ours.cpu_seconds:.1f} times Hunspell's speed")
    right = sorted({pair[1] for pair in pairs} | {*(folder / "valid-dev.tsv").read_text("utf-8").split()})[
        ::10
    ]
    rows = [
        *zip(wrong, meant, fixed, strict=True),
        *zip(right, right, first_suggestions(right)[1], strict=True),
    ]
    report("Hunspell", rows)


def homophones(news: Path) -> None:
    """The published spelling counts as right, though it is not always."""
    from handa.plugins.sinhala.spelling.homophones import HOMOPHONES
    from handa.plugins.sinhala.spelling.letters import within_groups
    from handa.spelling import SpellChecker

    checker, words = SpellChecker(personal=False), news.read_text("utf-8").split(" ")
    outcomes: dict[bool, list[bool]] = {True: [], False: []}
    places = [place for place in range(1, len(words) - 1) if words[place] in HOMOPHONES]
    for before, word, after in (words[place - 1 : place + 2] for place in places):
        for typed in (other for other in sorted(HOMOPHONES) if within_groups(word, other)):
            fixed = checker.fix(f"{before} {typed} {after}").split(" ")[1]
            outcomes[typed == word].append(fixed == word)
    kept, restored = (100 * sum(outcomes[same]) / len(outcomes[same]) for same in (True, False))
    print(f"{len(places)} homophones in news: {kept:.1f}% kept, {restored:.1f}% restored if swapped")


def running_text(path: Path) -> None:
    """How much `--fix` changes. To judge the changes, read them in `handa spell --json`."""
    from handa.plugins.sinhala.spelling.letters import WORD
    from handa.spelling import SpellChecker

    checker, text = SpellChecker(personal=False), path.read_text("utf-8")
    everyday, formal = (sum(f.sure for f in checker.check(text, register=r)) for r in ("everyday", "formal"))
    print(f"{path.name}: of {len(WORD.findall(text))} words --fix changes {everyday}, with --formal {formal}")


def report(name: str, rows: Sequence[tuple[str, str, str]]) -> None:
    """Each row is what was typed, what was meant, and what the checker gave."""
    from handa.plugins.sinhala.spelling.letters import within_groups

    def share(chosen: Callable[[str, str], bool]) -> float:
        hits = [got == meant for typed, meant, got in rows if chosen(typed, meant)]
        return 100 * sum(hits) / len(hits)

    print(
        f"  {name}: {share(str.__ne__):.1f}% of errors fixed,"
        f" {share(lambda a, b: a != b and within_groups(a, b)):.1f}% within the paper's groups,"
        f" {100 - share(str.__eq__):.1f}% of right words changed",
        flush=True,
    )


def compare_accuracy(folder: Path) -> None:
    from handa.plugins.sinhala.spelling.best import BestMethod
    from handa.plugins.sinhala.spelling.counts import BUNDLED_COUNTS, Counts
    from handa.plugins.sinhala.spelling.fitting import RankerTrainer, read_examples
    from handa.plugins.sinhala.spelling.vocabulary import confident_changes
    from handa.spelling import SpellChecker

    examples = read_examples(folder / "dev.tsv", folder / "valid-dev.tsv")
    counts, checker = Counts.load(BUNDLED_COUNTS), SpellChecker(personal=False)
    lessons, fixes, firsts, merges = RankerTrainer(examples, counts), [], [], []
    for fold in range(FOLDS):
        held = [example for example in examples if zlib.crc32(example.family.encode()) % FOLDS == fold]
        checker._method = BestMethod(counts, lessons.fit(without={example.family for example in held}))
        merged = confident_changes((example.typed for example in held), counts, checker._method)
        merges += [(e.typed, e.meant, merged.get(e.typed, e.typed)) for e in held]
        text = "\n".join(example.typed for example in held)
        first = {
            found.line: found.suggestions[0]
            for found in checker.check(text, register="list")
            if found.suggestions
        }
        fixed = checker.fix(text, register="list").split("\n")
        for line, (example, got) in enumerate(zip(held, fixed, strict=True), 1):
            fixes.append((example.typed, example.meant, got))
            firsts.append((example.typed, example.meant, first.get(line, example.typed)))
    print(f"{len(examples)} words")
    report(f"--fix, in {FOLDS} folds split by right word", fixes)
    report("the first suggestion of every finding, in the same folds", firsts)
    report("corrections(), in the same folds", merges)
    typed, meant = [e.typed for e in examples], [e.meant for e in examples]
    paper = SpellChecker("paper", personal=False).fix("\n".join(typed)).split("\n")
    report("--fix --method paper", list(zip(typed, meant, paper, strict=True)))


if __name__ == "__main__":
    data = data_argument(__doc__)
    compare_with_hunspell(data / "spelling-si")  # first, while a child cannot inherit a large peak of memory
    homophones(data / "text-si" / "news-dev.txt")
    for name in ("comments-dev.txt", "news-dev.txt"):
        running_text(data / "text-si" / name)
    compare_accuracy(data / "spelling-si")
