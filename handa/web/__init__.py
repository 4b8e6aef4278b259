"""The local web page and its HTTP API."""

import socket
from collections.abc import Callable
from importlib.util import find_spec

from handa.common.errors import HandaError, missing_extra

__all__ = ["serve"]

_LOOPBACK = "127.0.0.1"


def serve(port: int = 8765, *, on_ready: Callable[[str], object] = print) -> None:
    """Serve the page on the loopback address until interrupted. Port 0 means any free one.

    `on_ready` is given the page's address once a browser may ask for it.
    """
    if not all(map(find_spec, ("fastapi", "uvicorn", "websockets", "python_multipart"))):
        raise missing_extra("the web page", "web")
    import uvicorn

    from handa.web import limits
    from handa.web.app import create_app

    try:
        listener = socket.create_server((_LOOPBACK, port))
    except OSError as error:
        cause = (error.strerror or "").partition(" (")[0]  # Python adds the address in brackets
        raise HandaError(f"port {port} cannot be used: {cause}; choose another with --port") from error
    with listener:
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        config = uvicorn.Config(
            create_app(),
            log_level="warning",
            proxy_headers=False,
            ws_max_size=4 * limits.MESSAGE_BYTES,  # below this, the refusal can be a sentence
            ws_ping_interval=None,  # the answer would queue behind audio; a silent client times out anyway
            ws_per_message_deflate=False,
            timeout_graceful_shutdown=2,
        )
        on_ready(f"http://{_LOOPBACK}:{listener.getsockname()[1]}/")
        uvicorn.Server(config).run([listener])
