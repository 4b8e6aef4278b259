"""The grammars that a request may name. It gives a name and never a path, so it can read no other file."""

from pathlib import Path

from handa.common.errors import HandaError
from handa.common.home import data_folder
from handa.sphinx_wrapper.decoding.jsgf import SUFFIXES


def grammar_files() -> list[Path]:
    """Those in the user's folder of grammars, with the ones below it that they may import."""
    return sorted(path for path in (data_folder() / "grammars").rglob("*") if path.suffix in SUFFIXES)


def named_grammar(name: str) -> Path | str:
    """`Recogniser`'s `grammar` for a file's name without its suffix, or for `numbers`."""
    folder = data_folder() / "grammars"
    known: dict[str, Path | str] = {"numbers": "numbers"}
    known |= {path.stem: path for path in grammar_files() if path.parent == folder}
    if name not in known:
        remedy = f"choose from {', '.join(known)}, or save one as NAME.gram in {folder}"
        raise HandaError(f"no grammar is called {name}; {remedy}")
    return known[name]
