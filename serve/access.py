"""Who may call: the token, and the checks that keep other sites' pages out."""

from __future__ import annotations

import base64
import hmac
import ipaddress
import re
from dataclasses import dataclass, field

from starlette.requests import Request

from refnet.serve.refusals import Refusal

HEALTH_ROUTES = ("/v1/health", "/api/isalive")

_HOST = re.compile(r"(?:\[([0-9a-f:.]+)\]|([a-z0-9_.-]+?)\.?)(?::[0-9]+)?")


@dataclass(frozen=True, kw_only=True)
class Access:
    token: str | None = field(default=None, repr=False)
    hosts: frozenset[str] = frozenset()  # names that the server goes by, in lower case
    exposed: bool = False  # whether it listens beyond loopback

    def check(self, request: Request) -> None:
        """Raise a Refusal unless the request may be served."""
        host = request.headers.get("host", "localhost").lower()
        # A page on a rebound name does not have the token, so with one any name will do.
        if not self.token and not self._goes_by(host):
            advice = "start it with --allow-host NAME, or set REFNET_TOKEN"
            raise Refusal("foreign_host", f"this server does not answer to {host}; {advice}")
        if _from_another_site(request, host):
            raise Refusal("foreign_origin", "pages from other sites may not use this server")
        if self.token and request.scope["path"] not in HEALTH_ROUTES:
            offered = _offered_token(request.headers.get("authorization", ""))
            if not hmac.compare_digest(offered, self.token.encode()):
                advice = "send it as 'Authorization: Bearer TOKEN', or as the password"
                raise Refusal("unauthorized", f"the token is missing or wrong; {advice}")

    def _goes_by(self, host: str) -> bool:
        """Another site can point its own name at this machine, but not one of these."""
        match = _HOST.fullmatch(host)
        if not match:
            return False
        name = match[1] or match[2]
        local = name.rpartition(".")[2] == "localhost"
        undotted = self.exposed and "." not in name  # a container's name, such as "grobid"
        return local or undotted or name in self.hosts or _is_address(name)


def is_loopback(address: str) -> bool:
    return _is_address(address) and ipaddress.ip_address(address).is_loopback


def _is_address(name: str) -> bool:
    try:
        ipaddress.ip_address(name)
    except ValueError:
        return False
    return True


def _from_another_site(request: Request, host: str) -> bool:
    """Browsers say so in one of two headers. Programs send neither, and a link may be followed."""
    headers = request.headers
    if site := headers.get("sec-fetch-site"):
        link = request.method == "GET" and headers.get("sec-fetch-dest") == "document"
        return site not in ("same-origin", "none") and not link
    origin = headers.get("origin")
    return origin is not None and origin.lower() not in (f"http://{host}", f"https://{host}")


def _offered_token(authorization: str) -> bytes:
    """A bearer token, or the password of any user, which is how a browser asks for it."""
    scheme, _, value = authorization.partition(" ")
    if scheme.lower() == "bearer":
        return value.strip().encode("latin-1")
    try:
        return base64.b64decode(value).partition(b":")[2] if scheme.lower() == "basic" else b""
    except ValueError:
        return b""
