"""From a request to a worker's answer."""

from __future__ import annotations

import asyncio
import re
from collections.abc import Sequence
from typing import TypeVar

from starlette.datastructures import UploadFile
from starlette.requests import Request

from refnet.batch.failures import Ended
from refnet.batch.worker import Unusable
from refnet.errors import RefnetError
from refnet.export.text import plain
from refnet.serve.jobs import Job, Upload
from refnet.serve.refusals import Refusal

T = TypeVar("T")

MOST_STRINGS = 10_000  # in one request; about ten seconds of work
LONGEST_NAME = 255


async def work(request: Request, job: Job[T], name: str = "the request") -> T:
    """Wait for a worker. A job that is still queued is dropped when its client leaves."""
    answer = asyncio.wrap_future(request.app.state.pool.submit(job))
    left = asyncio.ensure_future(request.receive())  # the body is read, so this is a disconnect
    try:
        await asyncio.wait((answer, left), return_when=asyncio.FIRST_COMPLETED)
        if not answer.done():
            raise Refusal("gone", "the client left")
        return answer.result()
    except Unusable as error:
        raise Refusal("unavailable", "no worker can load the model; see the log") from error
    except Ended as ended:
        raise Refusal(ended.code, f"{name}: {ended.cause}") from ended
    except RefnetError as error:
        raise Refusal(error.code, error.message) from error
    finally:
        answer.cancel()
        left.cancel()


async def read_upload(file: UploadFile) -> Upload:
    name = plain(re.split(r"[/\\]", file.filename or "")[-1])[-LONGEST_NAME:]
    return Upload(name or "upload", await file.read())


def check_count(strings: Sequence[str]) -> None:
    if len(strings) > MOST_STRINGS:
        advice = f"send at most {MOST_STRINGS:,} at once"
        raise Refusal("upload_too_large", f"the request has {len(strings):,} strings; {advice}")
