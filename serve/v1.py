"""refnet's own routes."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial
from typing import Annotated, Any, Literal

from fastapi import APIRouter, File, Form, Request, Response, UploadFile
from pydantic import BaseModel, Field
from starlette.concurrency import run_in_threadpool

from refnet.errors import RefnetError
from refnet.record import Failure, Reference, Result
from refnet.serve import jobs
from refnet.serve.formats import MEDIA_TYPES, Format, written
from refnet.serve.refusals import Refusal
from refnet.serve.work import MOST_STRINGS, check_count, read_upload, work

router = APIRouter(prefix="/v1", tags=["refnet"])


@dataclass(kw_only=True)
class Record(Result):
    """One document's references, in reading order. Absent values are left out."""

    schema: int
    status: Literal["ok"] = "ok"


class Strings(BaseModel):
    strings: list[str] = Field(description=f"At most {MOST_STRINGS:,} references.")


class Parsed(BaseModel):
    references: list[Reference] = Field(description="One for each string, in order.")


class Health(BaseModel):
    status: Literal["ok", "unavailable"]
    model: str
    workers: int
    ready: int = Field(description="The workers that are alive and hold the model.")


class Problem(BaseModel):
    error: Failure


def _answers(model: type) -> dict[int | str, dict[str, Any]]:
    causes = {
        400: "The request is malformed.",
        401: "The token is missing or wrong.",
        413: "Too large: the upload, the document, or the memory that it takes.",
        422: "The input cannot be read, as with a damaged or encrypted PDF.",
        503: "Too busy, or no worker is running. Try again after `Retry-After` seconds.",
        504: "Too slow: the work was stopped at the server's time limit.",
    }
    formats: dict[str, object] = {media_type: {} for media_type in MEDIA_TYPES.values()}
    found = {"model": model, "description": "The references, in `format`.", "content": formats}
    answers: dict[int | str, dict[str, Any]] = {200: found}
    for status, cause in causes.items():
        answers[status] = {"model": Problem, "description": cause}
    return answers


@router.post("/extract", responses=_answers(Record))
async def extract(
    request: Request,
    file: Annotated[UploadFile, File(description="A PDF, a web page, a Word file or text.")],
    format: Format = Format.json,
    pages: Annotated[str | None, Form(description="Only these, as in `1-3,7,20-`.")] = None,
    password: Annotated[str | None, Form(description="For an encrypted PDF.")] = None,
    ocr_language: Annotated[str | None, Form(description="As in `deu+eng`.")] = None,
) -> Response:
    """Find a document's references and split them into fields."""
    usual = request.app.state.pool.settings.options
    language = ocr_language or usual.ocr_language
    try:
        options = replace(usual, pages=pages, password=password, ocr_language=language)
    except RefnetError as error:
        raise Refusal("bad_request", error.message) from error
    upload = (await read_upload(file))._replace(options=options)
    result = await work(request, partial(jobs.extract, upload), upload.name)
    return await run_in_threadpool(written, result, format)


@router.post("/parse", responses=_answers(Parsed))
async def parse(request: Request, body: Strings, format: Format = Format.json) -> Response:
    """Split reference strings into fields."""
    check_count(body.strings)
    references = await work(request, partial(jobs.parse, body.strings))
    return await run_in_threadpool(written, references, format)


@router.head("/health", include_in_schema=False)
@router.get(
    "/health",
    response_description="At least one worker is ready.",
    responses={503: {"model": Health, "description": "No worker is ready."}},
    openapi_extra={"security": []},
)
async def health(request: Request, response: Response) -> Health:
    """Say whether documents can be read. Needs no token."""
    pool = request.app.state.pool
    ready = pool.ready
    response.status_code = 200 if ready else 503
    return Health(
        status="ok" if ready else "unavailable",
        model=pool.settings.model_name,
        workers=pool.size,
        ready=ready,
    )
