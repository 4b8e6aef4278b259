"""The application: its routes, its workers, and how errors are answered."""

import mimetypes
from collections import defaultdict
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib.metadata import version
from pathlib import Path

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect
from starlette.responses import JSONResponse
from starlette.staticfiles import StaticFiles

from handa.common.errors import HandaError
from handa.festival_scheme.training.booth import Missing
from handa.web import limits
from handa.web.correcting import transcript_routes
from handa.web.guard import Guard
from handa.web.listening import profile_routes, recognition_routes
from handa.web.openai_api import openai_routes
from handa.web.recording import booth_routes
from handa.web.refusals import OPENAI, refusal
from handa.web.workers import Job, Listeners, Reply, Worker
from handa.web.writing import text_routes

PAGE = Path(__file__).parent / "data"


def _invalid(error: RequestValidationError) -> tuple[int, str]:
    first = error.errors()[0]
    field = first["loc"][-1]
    if first["type"] == "string_too_long":
        return 413, f"the {field} is over the limit of {first['ctx']['max_length']:,} characters"
    if first["type"] == "json_invalid":
        return 422, "the body is not valid JSON"
    return 422, f"{field}: {first['msg']}"


async def _refusal(request: Request, error: Exception) -> JSONResponse:
    status, message, field = 404 if isinstance(error, Missing) else 400, str(error), None
    if isinstance(error, HTTPException):
        status, message = error.status_code, error.detail
    elif isinstance(error, RequestValidationError):
        status, message = _invalid(error)
        field = next((name for name in error.errors()[0]["loc"][1:] if isinstance(name, str)), None)
    elif isinstance(error, OSError):
        status = 500
    return refusal(request.scope["path"], status, message, field)


def create_app() -> FastAPI:
    listeners, typing, checking, saying, judging = Listeners(), Worker(), Worker(), Worker(), Worker()
    adapting, builds = Job(), defaultdict[int, Job](Job)

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        listeners.warm()
        yield
        for job in (adapting, *builds.values()):
            job.stop()
        for worker in (listeners, typing, checking, saying, judging):
            worker.close()

    # FastAPI's own documentation pages load their scripts from the network.
    app = FastAPI(
        title="handa",
        version=version("handa"),
        lifespan=lifespan,
        openapi_url="/api/openapi.json",
        docs_url=None,
        redoc_url=None,
    )
    app.add_middleware(Guard)
    for kind in (HandaError, HTTPException, RequestValidationError, ClientDisconnect, OSError):
        app.add_exception_handler(kind, _refusal)

    @app.get("/api/status")
    async def status() -> Reply:
        """The version and the limits."""
        stated = {name.lower(): value for name, value in vars(limits).items() if name.isupper()}
        return {"version": app.version, "limits": stated}

    for router in (
        recognition_routes(listeners),
        transcript_routes(listeners, judging),
        profile_routes(listeners, judging, adapting),
        text_routes(typing, checking, saying),
        booth_routes(saying, judging, builds),
    ):
        app.include_router(router, prefix="/api")
    app.include_router(openai_routes(listeners, saying), prefix=OPENAI)
    mimetypes.add_type("text/javascript", ".js")  # Windows may call it plain text, which no module may be
    app.mount("/", StaticFiles(directory=PAGE, html=True))
    return app
