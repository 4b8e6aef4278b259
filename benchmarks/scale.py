"""The readers at the usual size and at ten times that, each beside the bare library call."""

import lzma
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import soundfile
from timing import data_argument, run

READERS = {
    "text": (
        "from handa.corpus.text import read_lines\nfor _ in read_lines(path): pass",
        "for _ in path.open(encoding='utf-8'): pass",
    ),
    "audio": (
        "from handa.corpus.audio import stream_audio\nfor _ in stream_audio(path, 16000): pass",
        "import soundfile\nfor _ in soundfile.blocks(path, 1 << 16, dtype='float32'): pass",
    ),
    "corpus": (
        "from handa.corpus.speech import read_corpus\nread_corpus(path)",
        "import soundfile\nfor clip in path.rglob('*.flac'): soundfile.info(clip)",
    ),
}


def compare(kind: str, size: str, path: Path) -> None:
    start = "import pathlib, sys\npath = pathlib.Path(sys.argv[1])\n"
    ours, peer = (run(sys.executable, "-c", start + program, path) for program in READERS[kind])
    print(
        f"{kind}, {size}: {ours.cpu_seconds:.1f} s of CPU and {ours.megabytes:.0f} MB;",
        f"the bare call {peer.cpu_seconds:.1f} s and {peer.megabytes:.0f} MB",
        flush=True,
    )


def write_corpus(folder: Path, count: int) -> None:
    """OpenSLR 52's layout. The clips are links, since only their headers are read."""
    folder.mkdir()
    with (folder / "utt_spk_text.tsv").open("w", encoding="utf-8") as table:
        for number in range(count):
            name = f"{number % 256:02x}{number:08x}"
            table.write(f"{name}\t{number % 478}\tඅද උදේ මම ගෙදර ගියා\n")
            clip, first = folder / "data" / name[:2] / f"{name}.flac", folder / f".{name[:2]}.flac"
            if not first.exists():
                clip.parent.mkdir(parents=True)
                soundfile.write(first, np.zeros(16000), 16000)
            clip.hardlink_to(first)


def main() -> None:
    news = data_argument(__doc__) / "text-si" / "news.txt.xz"
    second = np.random.default_rng(0).integers(-999, 999, 22050, "i2")
    for times in (1, 10):
        with TemporaryDirectory() as scratch:
            text, sound, corpus = (Path(scratch, name) for name in ("a.txt", "a.wav", "corpus"))
            with lzma.open(news) as source, text.open("wb") as out:
                while block := source.read(1 << 20) + source.readline():
                    out.writelines([block] * times)
            compare("text", f"the news {times} times", text)
            text.unlink()
            with soundfile.SoundFile(sound, "w", 22050, 1) as wave:
                for _ in range(1080 * times):
                    wave.write(second)
            compare("audio", f"{18 * times} minutes", sound)
            sound.unlink()
            write_corpus(corpus, 18_500 * times)
            compare("corpus", f"{18_500 * times:,} utterances", corpus)


if __name__ == "__main__":
    main()
