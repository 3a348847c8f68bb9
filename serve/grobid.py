"""GROBID's reference routes, for programs that were written for it."""

from __future__ import annotations

from functools import partial
from importlib.metadata import version
from typing import Any
from urllib.parse import parse_qsl

from fastapi import APIRouter, Request, Response
from fastapi.responses import PlainTextResponse
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import FormData, UploadFile

from refnet.export.entries import Entry
from refnet.serve import grobid_formats as formats
from refnet.serve import jobs
from refnet.serve.refusals import Refusal
from refnet.serve.work import MOST_STRINGS, check_count, read_upload, work

router = APIRouter(prefix="/api", tags=["GROBID"])

GROBID_VERSION = "0.8.3"  # whose routes these are
XML, BIBTEX = "application/xml", "application/x-bibtex"
_MOST_FIELDS = 10 * MOST_STRINGS  # so that a list which is a little too long is told so


def _described(media_type: str, name: str, schema: dict[str, Any]) -> dict[str, Any]:
    """The forms are read by hand, since FastAPI stops at a thousand fields."""
    raw = {"type": "string", "description": "`1` or `true` adds the printed string."}
    form = {"required": [name], "properties": {name: schema, "includeRawCitations": raw}}
    causes = {
        204: "Nothing was found.",
        400: "The request is malformed.",
        413: "The upload is too large.",
        500: "`[CODE] message`: the input cannot be read, or took too long.",
        503: "Too busy, or no worker is running.",
    }
    found = {"description": "TEI, or BibTeX if `Accept` asks.", "content": {XML: {}, BIBTEX: {}}}
    body = {"required": True, "content": {media_type: {"schema": {"type": "object", **form}}}}
    return {
        "response_class": Response,
        "responses": {200: found} | {status: {"description": c} for status, c in causes.items()},
        "openapi_extra": {"requestBody": body},
    }


_FORM, _STRING = "application/x-www-form-urlencoded", {"type": "string"}
_DOCUMENT = _described("multipart/form-data", "input", _STRING | {"format": "binary"})
_CITATION = _described(_FORM, "citations", _STRING)
_CITATIONS = _described(_FORM, "citations", {"type": "array", "items": _STRING})


@router.head("/isalive", include_in_schema=False)
@router.get(
    "/isalive",
    response_class=PlainTextResponse,
    response_description="`true`",
    responses={503: {"description": "`false`"}},
    openapi_extra={"security": []},
)
async def is_alive(request: Request) -> Response:
    """Say whether documents can be read. Needs no token."""
    ready = request.app.state.pool.ready
    return PlainTextResponse("true") if ready else PlainTextResponse("false", 503)


@router.get("/version", response_description="`version` and `revision`.")
async def versions() -> dict[str, str]:
    """The GROBID version whose routes these are, and refnet's own as the revision."""
    return {"version": GROBID_VERSION, "revision": f"refnet-{version('refnet')}"}


@router.put("/processReferences", **_DOCUMENT)
@router.post("/processReferences", **_DOCUMENT)
async def process_references(request: Request) -> Response:
    """Each work that a document cites, once."""
    async with request.form() as form:
        file = form.get("input")
        if not isinstance(file, UploadFile):
            raise Refusal("bad_request", "send the document as the multipart file 'input'")
        upload = await read_upload(file)
    result = await work(request, partial(jobs.extract, upload), upload.name)
    return await _answer(request, form, await run_in_threadpool(formats.works, result))


@router.put("/processCitation", **_CITATION)
@router.post("/processCitation", **_CITATION)
async def process_citation(request: Request) -> Response:
    """One reference string, as a bare `biblStruct`."""
    form, strings = await _citations(request)
    return await _answer(request, form, await _parse(request, strings[:1]), bare=True)


@router.post("/processCitationList", **_CITATIONS)
async def process_citation_list(request: Request) -> Response:
    """Reference strings: one `biblStruct` for each, in order."""
    form, strings = await _citations(request)
    return await _answer(request, form, await _parse(request, strings))


async def _citations(request: Request) -> tuple[FormData, list[str]]:
    form = await _fields(request)
    strings = [value for value in form.getlist("citations") if isinstance(value, str)]
    if not strings:
        raise Refusal("bad_request", "send each reference string in the form field 'citations'")
    check_count(strings)
    return form, strings


async def _fields(request: Request) -> FormData:
    """`curl -d` sends UTF-8 unescaped, which Starlette would take for Latin-1."""
    if not request.headers.get("content-type", "").lower().startswith(_FORM):
        async with request.form(max_fields=_MOST_FIELDS) as form:
            return form
    body = (await request.body()).decode(errors="replace")
    if body.count("&") >= _MOST_FIELDS:
        raise Refusal("upload_too_large", f"send at most {MOST_STRINGS:,} strings at once")
    return FormData([*await run_in_threadpool(parse_qsl, body, keep_blank_values=True)])


async def _parse(request: Request, strings: list[str]) -> list[Entry]:
    references = await work(request, partial(jobs.parse, strings))
    return await run_in_threadpool(formats.one_each, references)


async def _answer(
    request: Request, form: FormData, entries: list[Entry], *, bare: bool = False
) -> Response:
    if not entries:
        return Response(status_code=204)
    raw = str(form.get("includeRawCitations")).lower() in ("1", "true")
    media_type = BIBTEX if _prefers_bibtex(request.headers.get("accept", "")) else XML
    write = formats.bibtex if media_type == BIBTEX else formats.bare_tei if bare else formats.tei
    body = await run_in_threadpool(write, formats.renamed(entries, raw=raw))
    return Response(body, media_type=f"{media_type}; charset=UTF-8")


def _prefers_bibtex(accept: str) -> bool:
    weights = {}
    for offer in accept.lower().replace(" ", "").split(","):
        try:
            weights[offer.partition(";")[0]] = float(offer.partition(";q=")[2] or 1)
        except ValueError:
            continue
    return weights.get(BIBTEX, 0) > weights.get(XML, 0)
