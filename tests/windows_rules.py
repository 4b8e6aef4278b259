"""Holds a Python process on Linux to some of Windows's rules. Tests install it as `sitecustomize`.

The rules bind only handa's own calls, since its libraries see that they are on Linux and behave accordingly.
"""

import os
import sys
import warnings
from contextlib import suppress


def _called_by_handa():
    frame = sys._getframe(2)
    while frame and frame.f_globals.get("__name__", "").split(".")[0] in sys.stdlib_module_names:
        frame = frame.f_back
    return bool(frame) and frame.f_globals.get("__name__", "").split(".")[0] == "handa"


def _open_files():
    for descriptor in os.listdir("/proc/self/fd"):  # noqa: PTH208
        with suppress(OSError):
            yield os.readlink(f"/proc/self/fd/{descriptor}")  # noqa: PTH115


def _audit(event, arguments):
    if event in ("os.fork", "os.killpg", "fcntl.flock", "fcntl.lockf") and _called_by_handa():
        _broken(f"{event} is not on Windows")
    if event in ("os.rename", "os.remove", "shutil.rmtree") and _called_by_handa():
        for path in map(os.path.realpath, arguments[: 2 if event == "os.rename" else 1]):
            if any(f"{held}/".startswith(f"{path}/") for held in _open_files()):
                _broken(f"{event} of {path}, which is open")


def _broken(rule):
    """Written down and not raised, since the code may expect an error there and go on."""
    with open(os.environ["WINDOWS_RULES_LOG"], "a", encoding="utf-8") as log:  # noqa: PTH123
        print(rule, file=log)


sys.addaudithook(_audit)
os.environ["HANDA_START_METHOD"] = "spawn"
warnings.filterwarnings("error", category=EncodingWarning, module=r"handa\b")
