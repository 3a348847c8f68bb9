"""The page's own routes. They change with the page, and are no part of the public interface."""

from __future__ import annotations

from functools import partial
from typing import Annotated

from fastapi import APIRouter, Body, Query, Request, Response, UploadFile
from starlette.concurrency import run_in_threadpool

from refnet.export.text import encodable, to_json
from refnet.serve import review_jobs as jobs
from refnet.serve.corrections import Corrections
from refnet.serve.formats import Format, written
from refnet.serve.work import check_count, read_upload, work

router = APIRouter(prefix="/internal", include_in_schema=False)

MOST_PICTURES = 8  # in one request


@router.post("/document")
async def document(request: Request, file: UploadFile) -> Response:
    upload = await read_upload(file)
    return await _json(await work(request, partial(jobs.open_document, upload), upload.name))


@router.post("/strings")
async def strings(request: Request, lines: Annotated[list[str], Body()]) -> Response:
    check_count(lines)
    return await _json(await work(request, partial(jobs.open_strings, lines)))


@router.post("/tag")
async def tag(request: Request, words: Annotated[list[str], Body(min_length=1)]) -> Response:
    return await _json(await work(request, partial(jobs.tag, words)))


@router.post("/pictures")
async def pictures(
    request: Request, file: UploadFile, page: Annotated[list[int], Query(max_length=MOST_PICTURES)]
) -> Response:
    """The server keeps no upload, so the page sends its own copy again."""
    upload = await read_upload(file)
    return await _json(await work(request, partial(jobs.pictures, upload, page), upload.name))


@router.post("/export")
async def export(request: Request, corrections: Corrections, format: Format) -> Response:
    found = await work(request, partial(jobs.resolved, corrections))
    return await run_in_threadpool(written, found, format)


@router.post("/annotation")
async def annotation(request: Request, corrections: Corrections) -> Response:
    text = await work(request, partial(jobs.annotation, corrections))
    return Response(encodable(text), media_type="text/plain")


async def _json(value: object) -> Response:
    return Response(await run_in_threadpool(to_json, value), media_type="application/json")
