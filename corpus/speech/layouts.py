"""The layouts in which speech corpora are published, and how each is recognised."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fnmatch import fnmatch
from itertools import zip_longest
from pathlib import Path

from ...common.errors import HandaError
from ...common.folders import walk
from ..audio.files import SUFFIXES
from ..documents.reading import read_lines, read_text
from ..documents.tables import TRANSCRIPT_HEADER, Row, header_columns, in_order, read_rows
from ..text.noise_marks import without_noise
from . import manifests
from .kaldi import read_kaldi
from .listings import Listing, Reader, Source

TRANSCRIPTS = "transcripts.tsv"
_PROMPT = re.compile(r'\(\s*([^\s"]+)\s*"(.*)"\s*\)')
_SPHINX_LINE = re.compile(r"(.*)\(([^()]+)\)")
_SPHINX_MARKS = re.compile(r"\++\w+\++|\[[A-Z]+\]|(?<=\S)\(\d+\)")
_SINHALA = re.compile("[\u0d80-\u0dff]")
_TIMED_LABELS = re.compile(r"(?m)\A\s*\d+\s+\d+\s+[a-zA-Z]|^#\n\s*\d")
_SIDECARS = (".lab", ".txt")


def _numbered(table: Path) -> Iterator[tuple[int, str]]:
    return ((number, line.strip()) for number, line in enumerate(read_lines(table), 1) if line.strip())


def _rows(table: Path) -> Iterator[Row]:
    return (row for row in read_rows(table, [TRANSCRIPT_HEADER]) if not row[1][0].startswith("#"))


def _speaker_in(cell: str) -> str | None:
    """Google's sets name each clip after its language, speaker and number: `sin_2241_0329430812`."""
    return found[1] if (found := re.fullmatch(r"(?:.*/)?([a-z]+_\d+)_\d+(?:\.\w+)?", cell)) else None


def _table(source: Source) -> Iterator[Listing]:
    for table in source.tables:
        if re.match(r"[^\t,;]*\|", next((row for _, row in _numbered(table) if row[0] != "#"), "")):
            yield from _ljspeech(source, table)
            continue
        for line, cells in _rows(table):
            while len(cells) > 1 and not cells[-1]:
                cells.pop()
            if len(cells) > 3 or len(cells) == 1 or not cells[0]:
                fault = "expected an id, a speaker and a text, with tabs between them"
                yield replace(source.listing(table, line, cells[0], "", ""), fault=fault)
            else:
                yield source.listing(table, line, cells[0], cells[1], "".join(cells[2:]))


def _line_index(source: Source) -> Iterator[Listing]:
    for table in source.tables:
        for line, cells in _rows(table):
            named = cells[1] if len(cells) == 3 and " " not in cells[1] else ""
            speaker = _speaker_in(cells[0]) or named or source.name
            yield source.listing(table, line, cells[0], speaker, cells[-1] if cells[1:] else "")


def _festvox(source: Source) -> Iterator[Listing]:
    for table in source.tables:
        for line, text in _numbered(table):
            if found := _PROMPT.fullmatch(text):
                words = re.sub(r"\\(.)", r"\1", found[2]).strip()
                yield source.listing(table, line, found[1], _speaker_in(found[1]) or source.name, words)
            elif not text.startswith(";"):
                yield Listing(table, line, "", fault='expected a prompt: ( id "text" )')


def _speaker_column(rows: list[Row]) -> int | None:
    """Which of the two columns after the id holds names: shorter than the other, and never its words."""
    pairs = [cells[1:3] for _, cells in rows if len(cells) > 2 and all(cells[1:3])]
    if not pairs or not all(_SINHALA.search(cell) for cell in pairs[0]):
        return None
    lengths = [sum(len(pair[side]) for pair in pairs) for side in (0, 1)]
    side = lengths.index(min(lengths))
    repeats = len({pair[side] for pair in pairs}) < len({pair[1 - side] for pair in pairs})
    unlike = sum(
        not re.search(r"[\d.]", pair[side]) and not {*pair[0].split()} & {*pair[1].split()} for pair in pairs
    )
    return (
        side + 1 if unlike > len(pairs) / 2 and (repeats or lengths[side] < lengths[1 - side] / 2) else None
    )


def _ljspeech(source: Source, table: Path) -> Iterator[Listing]:
    """The id, the text as written, and the text as spoken. Quotation marks are part of the text."""
    rows = [(n, [cell.strip() for cell in row.split("|")]) for n, row in _numbered(table) if row[0] != "#"]
    header = rows[0][1]
    if columns := header_columns([cell.strip('"') for cell in header], [TRANSCRIPT_HEADER]):
        for line, cells in rows:
            if cells != header:
                listing = source.listing(table, line, *in_order(cells, columns, source.name))
                fault = (
                    f"has more than the header's {len(header)} cells" if any(cells[len(header) :]) else None
                )
                yield replace(listing, speaker=listing.speaker or source.name, fault=fault or listing.fault)
        return
    names = _speaker_column(rows)
    for line, cells in rows:
        speakers = [cells.pop(names)] if names and len(cells) > 2 else []
        # Sets that borrow the layout put a romanisation or a speaker in either column, or a speaker after.
        texts = [cell for cell in cells[1 : 3 - len(speakers)] if cell]
        text = max(reversed(texts), key=lambda cell: bool(_SINHALA.search(cell)), default="")
        speakers += [
            *cells[3:],
            *(cell for cell in texts if cell != text and re.fullmatch(r"(?a)[\w-]+", cell)),
        ]
        if not re.fullmatch(r"(?i)id|(?:audio_?)?file(?:_?name)?", cells[0]):
            yield source.listing(table, line, cells[0], next(filter(None, speakers), source.name), text)


def _common_voice(source: Source) -> Iterator[Listing]:
    table = source.tables[0]
    for line, cells in _rows(table):
        if len(cells) < 3:
            yield Listing(table, line, "", fault="expected the columns client_id, path and sentence")
        elif "/" not in cells[0] and (audio := source.folder / "clips" / cells[0]).is_file():
            yield Listing(table, line, audio.stem, cells[1], cells[2], audio)
        else:  # the first releases leave the suffix out, and people convert the clips to WAV
            yield source.listing(table, line, *cells[:3])


def _sphinx_listing(source: Source, table: Path, line: int, text: str, file: str) -> Listing:
    name = file.replace("/", "-")
    found = _SPHINX_LINE.fullmatch(text)
    if not found or not f"/{file}".endswith(f"/{found[2].strip()}"):
        return Listing(table, line, name, fault=f"expected words and then ({file}), as in the list of files")
    words = " ".join(without_noise(_SPHINX_MARKS.sub("", found[1])).split())
    if not words:
        words = found[1].strip() and "<sil>"
    elif words.isascii():
        if not source.from_tags:
            return Listing(table, line, name, fault=f"{name} is in tags; export it with `--words unicode`")
        try:
            words = source.from_tags(words)
        except HandaError as error:
            return Listing(table, line, name, fault=f"{name} is neither Unicode nor tags: {error}")
    clips = [source.folder / "wav" / f"{file}{suffix}" for suffix in SUFFIXES]
    audio = next((clip for clip in clips if clip.is_file()), clips[0])
    return Listing(table, line, name, Path(file).parent.name or source.name, words, audio)


def _sphinx(source: Source) -> Iterator[Listing]:
    earlier: set[str] = set()  # a small project tests on clips that it trains on
    for files in sorted(source.tables, key=lambda path: "train" not in path.stem):
        table, names = files.with_suffix(".transcription"), set()
        for said, file in zip_longest(_numbered(table), _numbered(files)):
            if not said or not file:
                raise HandaError(f"{table}: has {'more' if said else 'fewer'} lines than {files.name}")
            if file[1] not in earlier:
                names.add(file[1])
                yield _sphinx_listing(source, table, said[0], said[1], file[1])
        earlier |= names


def _sidecar(audio: Path) -> Path | None:
    beside = (audio.with_suffix(cased) for suffix in _SIDECARS for cased in (suffix, suffix.upper()))
    return next((path for path in beside if path.is_file()), None)


def _audio_files(folder: Path) -> Iterator[Path]:
    return (Path(path) for path in walk(folder) if path.lower().endswith(SUFFIXES))


def _sidecars(source: Source) -> Iterator[Listing]:
    for audio in _audio_files(source.folder):
        parts = audio.relative_to(source.folder).with_suffix("").parts
        name, speaker = "-".join(parts), parts[0] if parts[1:] else source.name
        try:
            if not (table := _sidecar(audio)):
                raise HandaError(f"{name} has no .txt or .lab beside it")
            if _TIMED_LABELS.search(text := read_text(table)):
                raise HandaError(f"{table.name} holds timed labels, not a transcript")
        except HandaError as error:
            yield Listing(audio, 0, name, fault=str(error))
        else:
            yield Listing(table, 0, name, speaker, " ".join(text.split()), audio)


@dataclass(frozen=True)
class Layout:
    """One way of publishing a corpus, and its reader."""

    read: Reader
    tables: tuple[str, ...]
    """Patterns for its tables, of which the first that matches is used."""
    lists_all_audio: bool = False
    """Whether a recording with no row is worth a word."""
    comes_in_parts: bool = False
    """Whether each of several archives has the whole table, but only some of the audio."""


OWN = Layout(_table, (TRANSCRIPTS, "transcripts.csv", "transcripts.txt"), lists_all_audio=True)
_COMMON_VOICE = Layout(_common_voice, ("validated.tsv", "train.tsv"))
_LAYOUTS = (
    OWN,
    Layout(_table, ("utt_spk_text.tsv",), lists_all_audio=True, comes_in_parts=True),
    Layout(_line_index, ("line_index.tsv", "line_index_*.tsv"), lists_all_audio=True),
    Layout(_festvox, ("*.lines.txt", "txt.done.data", "etc/txt.done.data", "*.data"), lists_all_audio=True),
    Layout(_table, ("metadata.csv",), lists_all_audio=True),
    _COMMON_VOICE,
    Layout(read_kaldi, ("wav.scp",)),
    Layout(_sphinx, ("etc/*.fileids",)),
)


def _only_subfolder(folder: Path) -> Path | None:
    """Archives unpack into a folder of their own."""
    inside = [path for path in folder.iterdir() if path.is_dir() and not path.name.startswith((".", "__"))]
    only = len(inside) == 1 and not inside[0].is_symlink()
    return (
        inside[0] if only and not any(path.suffix.lower() in SUFFIXES for path in folder.iterdir()) else None
    )


def _by_table(folder: Path) -> tuple[Layout, Path, list[Path]] | None:
    for layout in _LAYOUTS:
        for pattern in layout.tables:
            found = (path for path in folder.glob(pattern) if path.is_file() and path.name[0] != ".")
            if tables := sorted(found):
                return layout, folder, tables
    return _by_table(inside) if (inside := _only_subfolder(folder)) else None


def _by_manifest(folder: Path) -> tuple[Layout, Path, list[Path]] | None:
    if found := manifests.of_folder(folder):
        return Layout(found[0], ()), folder, found[1]
    return _by_manifest(inside) if (inside := _only_subfolder(folder)) else None


def _of_table(table: Path) -> tuple[Layout, Path, list[Path]]:
    for layout in _LAYOUTS:
        if any(fnmatch(table.name, Path(pattern).name) for pattern in layout.tables):
            folder = table.absolute().parent
            return layout, folder.parent if folder.name == "etc" else table.parent, [table]
    if manifests.may_be_one(table):
        read, tables = manifests.of_manifest(table)
        return Layout(read, ()), table.parent, tables
    if table.suffix.lower() not in (".tsv", ".csv"):
        raise HandaError(f"{table}: not a corpus: name its folder, or its table of transcripts")
    return _COMMON_VOICE if (table.parent / "clips").is_dir() else OWN, table.parent, [table]


def recognise(path: Path) -> tuple[Layout, Path, list[Path]]:
    """The layout, top folder and tables of a corpus that is named by its folder or by one of its tables."""
    if path.is_file():
        return _of_table(path)
    if not path.is_dir():
        raise HandaError(f"{path}: not a corpus: there is no such folder")
    if found := _by_table(path):
        return found
    has_text = {bool(_sidecar(audio)) for audio in _audio_files(path)}
    if has_text != {True} and (found := _by_manifest(path)):
        return found
    if True in has_text:
        return Layout(_sidecars, ()), path, []
    raise HandaError(
        f"{path}: not a corpus: it has no {TRANSCRIPTS}, no .txt or .lab beside its audio, and no table of "
        "OpenSLR, Festvox, LJSpeech, Common Voice, Kaldi, SphinxTrain, NeMo or Lhotse"
    )
