"""What the benchmarks share: running a whole command, start-up included, and measuring it."""

import argparse
import os
import subprocess
import sys
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryFile
from threading import Thread

import psutil

HANDA = (sys.executable, "-m", "handa")


@dataclass(frozen=True)
class Run:
    seconds: float
    cpu_seconds: float
    megabytes: float
    output: str


def _watch(process: subprocess.Popen, sizes: list[int]) -> None:
    """Twice a second, the memory of a process and all its workers. Pages that they share count once."""
    with suppress(psutil.Error):
        parent = psutil.Process(process.pid)
        while parent.is_running():
            with suppress(psutil.Error):
                sizes.append(
                    sum(p.memory_full_info().pss for p in (parent, *parent.children(recursive=True)))
                )
            time.sleep(0.5)


def run(*command: object, stdin: bytes = b"", workers: bool = False) -> Run:
    """Memory is the largest process's or, with `workers`, that of all together."""
    with TemporaryFile() as source, TemporaryFile() as out, TemporaryFile() as errors:
        source.write(stdin)
        source.seek(0)
        start = time.perf_counter()
        environment = os.environ | {"LC_ALL": "C.UTF-8"}
        process = subprocess.Popen(
            list(map(str, command)), stdin=source, stdout=out, stderr=errors, env=environment
        )
        sizes = [0]
        if workers:
            Thread(target=_watch, args=(process, sizes), daemon=True).start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        out.seek(0)
        errors.seek(0)
        if process.returncode:
            sys.exit(f"{' '.join(map(str, command))[:200]} failed:\n{errors.read().decode(errors='replace')}")
        megabytes = max(usage.ru_maxrss / 1024, max(sizes) / 1024**2)
        return Run(seconds, usage.ru_utime + usage.ru_stime, megabytes, out.read().decode())


def data_argument(description: str | None) -> Path:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("data", type=Path, metavar="DATA", help="the data folder described in docs/models.md")
    return parser.parse_args().data
