"""Request bodies on disk. The server chooses every file's name, and no message shows it."""

import os
import re
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory, gettempdir

from starlette.requests import Request

from handa.common.errors import HandaError
from handa.corpus.audio.files import AudioInfo, audio_info
from handa.web import limits

_PREFIX = "handa-page-"


def without_scratch(message: str) -> str:
    """The message with `the recording` for the path of a scratch file called `recording`."""
    tops = "|".join(re.escape(top) for top in (os.path.realpath(gettempdir()), gettempdir()))
    return re.sub(rf"(?:{tops})[/\\]{_PREFIX}\w+[/\\]", "the ", message)


@contextmanager
def scratch() -> Iterator[Path]:
    with TemporaryDirectory(prefix=_PREFIX, ignore_cleanup_errors=True) as folder:
        try:
            yield Path(folder)
        except HandaError as error:
            error.args = (without_scratch(str(error)),)
            raise


@asynccontextmanager
async def uploaded(request: Request) -> AsyncIterator[Path]:
    with scratch() as folder:
        with (path := folder / "recording").open("wb") as out:
            async for chunk in request.stream():
                out.write(chunk)
        yield path


def take_info(path: Path) -> AudioInfo:
    """The header of one sentence's reading."""
    if (info := audio_info(path)).seconds > limits.TAKE_SECONDS:
        raise HandaError(f"the take is over the limit of {limits.TAKE_SECONDS} seconds")
    return info


def recording_info(path: Path) -> AudioInfo:
    """The header of a recording to transcribe."""
    if (info := audio_info(path)).seconds > limits.RECORDING_SECONDS:
        hours = limits.RECORDING_SECONDS // 3600
        raise HandaError(f"the recording is over the limit of {hours} hours; use `handa transcribe`")
    return info
