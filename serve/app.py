"""The application: its routes, its guard, and one shape for every error."""

from __future__ import annotations

from importlib.metadata import version
from pathlib import Path

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from refnet.serve import grobid, review, v1
from refnet.serve.access import Access
from refnet.serve.guard import Capacity, Guard
from refnet.serve.pool import Pool
from refnet.serve.refusals import Refusal

STATIC = Path(__file__).with_name("static")
# Spelt out, since a system's own table may call a module plain text, which browsers refuse.
_MEDIA_TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}
_PAGES = {"index.html": "/", "docs.html": "/docs"}


def create_app(pool: Pool, access: Access, capacity: Capacity) -> FastAPI:
    app = FastAPI(
        title="refnet",
        version=version("refnet"),
        summary="Find the references in scholarly documents and split them into fields.",
        docs_url=None,  # FastAPI's own pages load their scripts from other hosts
        redoc_url=None,
        redirect_slashes=False,
    )
    app.state.pool = pool
    for module in (v1, grobid, review):
        app.include_router(module.router)
    for file in STATIC.iterdir():
        if file.suffix in _MEDIA_TYPES:
            page = Response(file.read_bytes(), media_type=_MEDIA_TYPES[file.suffix])
            _add_file(app, _PAGES.get(file.name, f"/static/{file.name}"), page)
    for error in (HTTPException, RequestValidationError, ClientDisconnect):
        app.add_exception_handler(error, _refuse)
    app.add_middleware(Guard, access=access, capacity=capacity)
    _describe_token(app, required=bool(access.token))
    return app


def _add_file(app: FastAPI, path: str, file: Response) -> None:
    async def serve(_: Request) -> Response:
        return Response(file.body, media_type=file.media_type)

    app.add_route(path, serve, include_in_schema=False)


def _describe_token(app: FastAPI, *, required: bool) -> None:
    schema = app.openapi()
    schema["components"]["securitySchemes"] = {"token": {"type": "http", "scheme": "bearer"}}
    schema["security"] = [{"token": []}] if required else []


async def _refuse(request: Request, error: Exception) -> Response:
    return _refusal(error).response(request.scope["path"])


def _refusal(error: Exception) -> Refusal:
    if isinstance(error, Refusal):
        return error
    if isinstance(error, RequestValidationError):
        first = error.errors()[0]
        if first["type"] == "json_invalid" or first["loc"] == ("body",):
            wanted = "the JSON that /docs describes, with 'Content-Type: application/json'"
            return Refusal("bad_request", f"the body must be {wanted}")
        return Refusal("bad_request", f"{'.'.join(map(str, first['loc']))}: {first['msg']}")
    if not isinstance(error, HTTPException):
        return Refusal("gone", "the client left")
    if error.status_code == 404:
        return Refusal("no_route", "there is no such route; /docs lists them")
    refusal = Refusal("wrong_method" if error.status_code == 405 else "bad_request", error.detail)
    refusal.headers = error.headers
    return refusal
