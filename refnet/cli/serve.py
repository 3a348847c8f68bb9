"""Run the HTTP service, with GROBID's reference routes and a page to correct references."""

from __future__ import annotations

import os
from argparse import ArgumentParser, ArgumentTypeError, Namespace

from refnet.cli.console import SUCCESS, complain
from refnet.cli.options import add_limits, add_model, add_ocr, add_reader, whole_number
from refnet.cli.workers import add_worker_limits, worker_settings
from refnet.extras import needs_extra
from refnet.read.options import MEGABYTE

TOKEN_VARIABLE = "REFNET_TOKEN"
# With two, one hanging document leaves a worker free. Each holds the model, hence the ceiling.
FEWEST_WORKERS, MOST_WORKERS = 2, 8
UPLOAD_MB = 100  # lower than elsewhere, since the whole queue is held in memory
FORM_BYTES = 10_000  # what a form adds around a file


def configure(parser: ArgumentParser) -> None:
    parser.epilog = f"If {TOKEN_VARIABLE} is set, every route but health asks for that token."
    add = parser.add_argument
    add("--host", default="127.0.0.1", help="the address to listen on (default: %(default)s)")
    add("--port", type=_port, default=8070, help="0 takes a free one (default: %(default)s)")
    add(
        "--allow-host",
        action="append",
        default=[],
        metavar="NAME",
        help="a name under which clients reach this server; may be repeated",
    )
    add(
        "--workers",
        type=whole_number,
        metavar="N",
        help=f"processes (default: one for each core, from {FEWEST_WORKERS} to {MOST_WORKERS})",
    )
    add(
        "--queue",
        type=whole_number,
        default=32,
        metavar="N",
        help="requests that may wait for a worker (default: %(default)s)",
    )
    add_worker_limits(parser, timeout="120", max_memory="2G")
    add_ocr(add)
    add_reader(parser)
    add_model(parser)
    add_limits(parser)
    parser.set_defaults(max_file_mb=UPLOAD_MB)


def run(arguments: Namespace) -> int:
    from refnet.batch.local import usable_cores

    with needs_extra("serve"):
        from refnet.serve import server
        from refnet.serve.access import Access, is_loopback
        from refnet.serve.guard import Capacity
        from refnet.serve.pool import Pool

    family, address = server.resolve_address(arguments.host, arguments.port)
    names = [arguments.host, *arguments.allow_host]
    access = Access(
        token=os.environ.pop(TOKEN_VARIABLE, "").strip() or None,  # the workers do not need it
        hosts=frozenset(name.lower().partition(":")[0].rstrip(".") for name in names),
        exposed=not is_loopback(address),
    )
    if access.exposed and not access.token:
        risk = "whoever can reach this machine can use the service"
        complain(f"warning: {address} is beyond loopback, so {risk}; set {TOKEN_VARIABLE}")
    workers = arguments.workers or min(max(usable_cores(), FEWEST_WORKERS), MOST_WORKERS)
    capacity = Capacity(
        requests=workers + arguments.queue,
        upload_bytes=arguments.max_file_mb * MEGABYTE + FORM_BYTES,
        upload_seconds=arguments.timeout,
    )
    pool = Pool(worker_settings(arguments), workers)
    server.serve(server.listen(family, address, arguments.port), pool, access, capacity)
    return SUCCESS


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise ArgumentTypeError(f"{text!r} is not a port from 0 to 65535")
    return int(text)
