"""Speech corpora as the manifests of NeMo and Lhotse. Whatever takes a corpus reads those too."""

from pathlib import Path

from handa.common.atomic_write import replacing_folder
from handa.common.errors import HandaError, raise_problems, warn
from handa.common.folders import suffix
from handa.common.overwrite_guard import guarded
from handa.corpus.speech.export import lhotse_rows, nemo_rows, write_rows
from handa.corpus.speech.manifests import may_be_one
from handa.corpus.speech.utterances import check_corpus
from handa.plugins.registry import load_language

__all__ = ["export_manifest"]


def _is_folder(out: Path | None, form: str) -> bool:
    """Whether Lhotse's three manifests are wanted. A name that the other tool would misread is refused."""
    if form not in ("nemo", "lhotse"):
        raise HandaError(f"no manifest format is called {form}; choose nemo or lhotse")
    if out is None or str(out) == "-":
        return False
    if form == "nemo" and not may_be_one(out):
        raise HandaError(f"{out}: NeMo's manifest is one file; end its name in .json or .jsonl")
    if form == "lhotse" and (suffix(out) == ".json" or out.suffix.lower() in (".xz", ".yaml", ".yml")):
        raise HandaError(f"{out}: name a folder or, for cuts alone, a .jsonl or .jsonl.gz file")
    return form == "lhotse" and suffix(out) != ".jsonl"


@guarded("out")
def export_manifest(corpus: Path, out: Path | None, form: str, *, skip_bad: bool = False) -> int:
    """Write a corpus in any layout as a `nemo` or `lhotse` manifest, and count its utterances.

    For NeMo, `out` is a file. For Lhotse it is a folder, which gets `recordings.jsonl.gz`,
    `supervisions.jsonl.gz` and `cuts.jsonl.gz`, or a `.jsonl` or `.jsonl.gz` file, which gets the cuts.
    None is standard output. No audio is copied: the manifests name it by absolute paths.
    The corpus's problems are raised together or, with `skip_bad`, left out with a warning each.
    """
    out = Path(out) if out else None
    is_folder = _is_folder(out, form)
    utterances, problems = check_corpus(Path(corpus), load_language().from_tags)
    if not (skip_bad and utterances):
        raise_problems(corpus, problems)
    for problem in problems:
        warn(f"left out {problem}")
    if out and is_folder:
        with replacing_folder(out, "supervisions.jsonl.gz") as new:
            for kind, rows in lhotse_rows(utterances).items():
                write_rows(new / f"{kind}.jsonl.gz", rows)
    else:
        write_rows(out, nemo_rows(utterances) if form == "nemo" else lhotse_rows(utterances)["cuts"])
    return len(utterances)
