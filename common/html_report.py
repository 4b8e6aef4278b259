"""Reports as single HTML pages that fetch nothing and run no script, for light and dark screens."""

import tempfile
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from html import escape
from pathlib import Path

from .errors import HandaError
from .overwrite_guard import identity

_STYLE = """
:root { color-scheme: light dark; --line: #0b62c4 }
@media (prefers-color-scheme: dark) { :root { --line: #7db7ff } }
body { font: 16px/1.5 system-ui, sans-serif; max-width: 64rem; margin: 2rem auto; padding: 0 1rem }
h2 { margin-top: 2.5rem; border-bottom: 1px solid #8886 }
h3 { font-weight: 500 }
h1, p, li, td { overflow-wrap: anywhere }
table { border-collapse: collapse }
td, th { padding: .2rem 1.5rem .2rem 0; text-align: left }
td:last-child, th:last-child { padding-right: 0 }
figure { margin: 0 }
svg { width: 100%; font-size: 13px; fill: currentColor; overflow: visible }
"""


def page(title: str, lead: str, sections: Mapping[str, str], style: str = "") -> str:
    """`title`, `lead` and the sections' names are text, and their bodies HTML. Empty ones are left out."""
    parts = "".join(f"<h2>{escape(name)}</h2>{body}\n" for name, body in sections.items() if body)
    whole = (
        '<!doctype html>\n<html lang="en"><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(title)}</title><style>{_STYLE}{style}</style>\n"
        f"<main><h1>{escape(title)}</h1><p>{escape(lead)}</p>\n{parts}</main></html>\n"
    )
    return whole.encode("utf-8", "replace").decode()  # a file's name need not be valid Unicode


def bullets(items: Iterable[str]) -> str:
    """A list of texts."""
    rows = "".join(f"<li>{escape(item)}</li>" for item in items)
    return f"<ul>{rows}</ul>" if rows else "<p>None.</p>"


def table(heads: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """`heads` are text, and the cells HTML."""
    top = "".join(f"<th>{escape(head)}</th>" for head in heads)
    body = "".join(f"<tr>{''.join(f'<td>{cell}</td>' for cell in row)}</tr>" for row in rows)
    return f"<table><thead><tr>{top}</tr></thead><tbody>{body}</tbody></table>" if body else "<p>None.</p>"


def check_report_path(path: Path, inputs: Iterable[Path]) -> None:
    """Refuse, before the long work, a path that could not take a report or is an input. Nothing is left."""
    if path.suffix.lower() not in (".html", ".htm"):
        raise HandaError(f"{path}: the report is a web page, so its name must end in .html")
    if (own := identity(path)) and own in map(identity, inputs):
        raise HandaError(f"{path}: is also an input, and would be lost; name another report")
    missing: list[Path] = []
    try:
        target = path.resolve()
        missing = [folder for folder in target.parents if not folder.exists()]
        target.parent.mkdir(parents=True, exist_ok=True)
        if target.is_dir():
            raise HandaError(f"{path}: is a folder, so a file cannot be written in its place")
        tempfile.TemporaryFile(dir=target.parent).close()
    except (FileExistsError, NotADirectoryError) as error:
        raise HandaError(f"{path}: cannot be written: a file has the name of one of its folders") from error
    except (OSError, RuntimeError) as error:  # the second is for links that go round in a circle
        raise HandaError(f"{path}: cannot be written: {getattr(error, 'strerror', error)}") from error
    finally:
        for folder in missing:
            with suppress(OSError):
                folder.rmdir()
