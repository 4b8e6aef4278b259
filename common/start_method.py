"""How worker processes are started."""

import os
import sys

from .errors import HandaError


def start_method() -> str:
    """fork on Linux, unless `$HANDA_START_METHOD` is spawn, which is what other systems use.

    A fork does not import the caller's script again, so the script needs no main guard.
    """
    if (method := os.environ.get("HANDA_START_METHOD") or "fork") not in ("fork", "spawn"):
        raise HandaError(f"HANDA_START_METHOD must be fork or spawn, not {method}")
    return method if sys.platform == "linux" else "spawn"
