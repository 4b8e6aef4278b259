"""Saying what was refused, in handa's own shape or OpenAI's, and what was left out."""

import json
from typing import Any

from starlette.responses import JSONResponse

OPENAI = "/v1"
_WARNINGS_SHOWN, _WARNING_LENGTH = 3, 300


def warning_header(warnings: list[str]) -> dict[str, str]:
    """For an answer whose body has no room for them."""
    return {"handa-warnings": json.dumps([text[:_WARNING_LENGTH] for text in warnings[:_WARNINGS_SHOWN]])}


def openai_error(status: int, message: str, field: str | None = None) -> dict[str, Any]:
    """`field` names the part of the request that is at fault."""
    kind = "server_error" if status >= 500 else "invalid_request_error"
    return {"error": {"message": message, "type": kind, "param": field, "code": None}}


def refusal(path: str, status: int, message: str, field: str | None = None) -> JSONResponse:
    """The answer to a request for `path` that cannot be met."""
    message = message.encode(errors="replace").decode()
    if path.startswith(f"{OPENAI}/"):
        return JSONResponse(openai_error(status, message, field), 400 if status == 422 else status)
    return JSONResponse({"error": message}, status)
