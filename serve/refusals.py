"""Why a request is not served, and how each family of routes says so."""

from __future__ import annotations

from fastapi import Response
from starlette.exceptions import HTTPException

from refnet.export.text import plain, to_json

RETRY_SECONDS = 5  # what GROBID's clients wait

STATUSES = {
    "bad_request": 400,
    "unauthorized": 401,
    "foreign_host": 403,
    "foreign_origin": 403,
    "no_route": 404,
    "wrong_method": 405,
    "slow_upload": 408,
    "upload_too_large": 413,
    "too_large": 413,
    "memory": 413,
    "gone": 499,  # the client has left, so only the log sees it
    "crash": 500,
    "internal": 500,
    "missing_extra": 501,
    "busy": 503,
    "unavailable": 503,
    "timeout": 504,
}
UNREADABLE = 422  # every other code is the reader's, such as "scan" or "damaged"

# GROBID answers 500 and one of its own codes to whatever is wrong with a document.
_GROBID_CODES = {
    "scan": "NO_BLOCKS",
    "too_large": "TOO_MANY_TOKENS",
    "memory": "TOO_MANY_TOKENS",
    "timeout": "TIMEOUT",
    "crash": "BAD_INPUT_DATA",
    "internal": "GENERAL",
}
_HEADERS = {
    401: {"WWW-Authenticate": 'Basic realm="refnet", charset="UTF-8"'},
    503: {"Retry-After": str(RETRY_SECONDS)},
}


class Refusal(HTTPException):
    """An HTTPException, since FastAPI turns any other that interrupts an upload into a 400."""

    def __init__(self, code: str, message: str) -> None:
        status = STATUSES.get(code, UNREADABLE)
        super().__init__(status, plain(message), _HEADERS.get(status))
        self.code = code

    def response(self, path: str) -> Response:
        if not path.startswith("/api/"):
            body = to_json({"error": {"code": self.code, "message": self.detail}})
            return Response(body, self.status_code, self.headers, "application/json")
        if self.status_code == UNREADABLE or self.code in _GROBID_CODES:
            code = _GROBID_CODES.get(self.code, "BAD_INPUT_DATA")
            return Response(f"[{code}] {self.detail}", 500, media_type="text/plain")
        return Response(self.detail, self.status_code, self.headers, "text/plain")
