"""The speed and memory of the text filters, beside ICU's transliterator and Phonetisaurus.

ICU is `uconv` (Debian: icu-devtools). Phonetisaurus is compared if its command is on PATH; it is trained here
first, which takes a minute. Times are by the clock, start-up included, so leave the machine idle.
`g2p` shares a long text between two cores, so it is also timed on one.
Phonetisaurus does not wait for its decoder, whose processor time is then counted nowhere.
"""

import lzma
import os
import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from timing import HANDA, Run, data_argument, run

from handa.plugins.registry import load_language

MILLION_WORDS = 18_000_000
"""In bytes."""
UNSEEN_WORDS = 20_000


def report(name: str, ours: Run, peer: str, theirs: Run) -> None:
    print(
        f"{name}: {ours.seconds:.2f} s, {ours.megabytes:.0f} MB; "
        f"{theirs.seconds / ours.seconds:.1f} times as fast as {peer} ({theirs.seconds:.2f} s)",
        flush=True,
    )


def against_icu(text: Path) -> None:
    icu = run("uconv", "-f", "utf8", "-t", "utf8", "-x", "si-si_FONIPA", "-o", "/dev/null", text)
    for command in ("to-tags", "g2p --rules-only", "g2p", "normalize --spoken"):
        report(command, run(*HANDA, *command.split(), text, "-o", text.with_name("out")), "ICU", icu)
    one_core = ("taskset", "--cpu-list", str(min(os.sched_getaffinity(0))))
    report("g2p on one core", run(*one_core, *HANDA, "g2p", text, "-o", text.with_name("out")), "ICU", icu)


def against_phonetisaurus(text: Path, lexicon: Path) -> None:
    rows, model = lexicon.read_text("utf-8").splitlines(), text.with_name("model.fst")
    run("phonetisaurus", "train", "--casing", "ignore", "--model", model, lexicon)
    language = load_language()
    seen = {language.spelling_key(row.partition("\t")[0]) for row in rows}
    words = dict.fromkeys(map(language.spelling_key, language.spoken_words(text.read_text("utf-8"))))
    unseen = [f"{word}\n" for word in words if word not in seen]
    for count in (UNSEEN_WORDS, len(unseen)):
        typed = "".join(unseen[:count]).encode()
        theirs = run("phonetisaurus", "predict", "--casing", "ignore", "--model", model, stdin=typed)
        if (said := len(theirs.output.splitlines())) < 0.99 * count:
            sys.exit(f"Phonetisaurus pronounced only {said} of {count} words")
        report(f"g2p on {count} unseen words", run(*HANDA, "g2p", stdin=typed), "Phonetisaurus", theirs)


def main() -> None:
    data = data_argument(__doc__)
    with TemporaryDirectory() as scratch, lzma.open(data / "text-si" / "news.txt.xz") as news:
        text = Path(scratch, "million.txt")
        text.write_bytes(b"".join(news.readlines(MILLION_WORDS)))
        against_icu(text)
        if shutil.which("phonetisaurus"):
            against_phonetisaurus(text, data / "lexicon-si" / "train.tsv")
        else:
            print("Phonetisaurus is not on PATH; install it with: pip install phonetisaurus")


if __name__ == "__main__":
    main()
