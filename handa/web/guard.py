"""Keeping other sites out. Any page that the user has open can send requests to the loopback address."""

import re
from asyncio import CancelledError

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from handa.web import limits
from handa.web.refusals import OPENAI, refusal

# Any port, so that the page works through an SSH tunnel. A name that is rebound to 127.0.0.1 never matches.
_OWN_HOST = re.compile(r"(localhost|127\.0\.0\.1)(:[0-9]{1,5})?", re.IGNORECASE)
_HEADERS = {
    "content-security-policy": "default-src 'self'; script-src 'self' blob:; media-src 'self' blob:; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "cross-origin-resource-policy": "same-origin",
    "x-content-type-options": "nosniff",
    "cache-control": "no-cache",
}


def _foreign(scope: Scope, headers: Headers) -> str | None:
    host = headers.get("host", "")
    if not _OWN_HOST.fullmatch(host):
        return "handa answers only to the host names localhost and 127.0.0.1"
    elsewhere = headers.get("sec-fetch-site") in ("cross-site", "same-site") and scope["path"] != "/"
    if elsewhere or headers.get("origin", f"http://{host}") != f"http://{host}":
        return "handa answers only its own page, and programs that send no Origin"
    return None


def _most_bytes(path: str) -> int:
    if path in ("/api/transcribe", "/api/transcripts", f"{OPENAI}/audio/transcriptions"):
        return limits.RECORDING_BYTES
    return limits.TAKE_BYTES if "/takes" in path else limits.JSON_BYTES


class Guard:
    """Checks Host and Origin, bounds each body, and forbids the page to load anything from elsewhere."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            return await self._app(scope, receive, send)
        headers = Headers(scope=scope)
        foreign = _foreign(scope, headers)
        if scope["type"] == "websocket":
            return await (send({"type": "websocket.close"}) if foreign else self._app(scope, receive, send))
        most, received, answering = _most_bytes(scope["path"]), 0, False
        too_large = f"the upload is over the limit of {most // 10**6} MB"

        async def bounded() -> Message:
            nonlocal received
            message = await receive()
            if (received := received + len(message.get("body", b""))) > most:
                raise HTTPException(413, too_large)
            return message

        async def marked(message: Message) -> None:
            nonlocal answering
            if message["type"] == "http.response.start":
                answering = True
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        app = self._app
        if foreign:
            app = refusal(scope["path"], 403, foreign)
        elif int(headers.get("content-length", 0)) > most:
            app = refusal(scope["path"], 413, too_large)
        try:
            await app(scope, bounded, marked)
        except CancelledError:  # Ctrl-C, which would otherwise print a traceback for each open request
            if not answering:
                await refusal(scope["path"], 503, "the server is stopping")(scope, bounded, marked)
