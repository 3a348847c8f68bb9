"""Take the port, start the workers, and serve until a signal comes."""

from __future__ import annotations

import os
import socket
import sys
from contextlib import closing

import python_multipart  # noqa: F401  (without it, fail here and not at the first upload)
import uvicorn

from refnet.errors import RefnetError
from refnet.serve.access import Access
from refnet.serve.app import create_app
from refnet.serve.guard import Capacity
from refnet.serve.pool import Pool

SHUTDOWN_SECONDS = 5  # for requests under way; Docker kills after ten


def resolve_address(host: str, port: int) -> tuple[socket.AddressFamily, str]:
    """IPv4 where a name has both, since that is what most clients try first."""
    try:
        found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
    except (OSError, UnicodeError) as error:
        raise RefnetError("address", f"{host}: no such host to listen on") from error
    family, _, _, _, address = min(found, key=lambda entry: entry[0] != socket.AF_INET)
    return family, str(address[0])


def listen(family: socket.AddressFamily, address: str, port: int) -> socket.socket:
    try:
        return socket.create_server((address, port), family=family)
    except OSError as error:
        cause = f"{os.strerror(error.errno or 0)}; choose another with --host or --port"
        raise RefnetError("address", f"{address} port {port}: {cause}") from error


def serve(listener: socket.socket, pool: Pool, access: Access, capacity: Capacity) -> None:
    with listener, closing(pool):
        pool.start()
        config = uvicorn.Config(
            create_app(pool, access, capacity),
            log_level="warning",
            server_header=False,
            ws="none",
            lifespan="off",
            timeout_graceful_shutdown=SHUTDOWN_SECONDS,
        )
        address, port = listener.getsockname()[:2]
        host = f"[{address}]" if ":" in address else address
        print(f"Serving at http://{host}:{port}/ (Ctrl-C stops)", file=sys.stderr, flush=True)
        uvicorn.Server(config).run([listener])
