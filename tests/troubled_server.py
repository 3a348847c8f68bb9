"""`refnet serve` with workers that hold no model, and take an upload's bytes as an order.

The folder that TROUBLE names steers them: "hang" leaves a file there and lasts until that is
deleted, and while a file "broken" is there, no worker can start.
"""

import os
import signal
import sys
import time
from pathlib import Path

from refnet.errors import RefnetError
from refnet.record import Result


def load(settings):
    if Path(os.environ["TROUBLE"], "broken").exists():
        raise RefnetError("checkpoint", "the model is damaged")
    return obey


def obey(job):
    upload = job.args[0]
    if upload.data == b"hang":
        sign = Path(os.environ["TROUBLE"], f"hanging-{os.getpid()}")
        sign.touch()
        while sign.exists():
            time.sleep(0.02)
    if upload.data == b"crash":
        os.kill(os.getpid(), signal.SIGKILL)
    if upload.data == b"eat":
        hoard = b"x" * (100 << 20)
        time.sleep(len(hoard))
    if upload.data == b"scan":
        raise RefnetError("scan", f"{upload.name}: is a scan")
    return Result(source=upload.name)


if __name__ == "__main__":
    import troubled_server  # under a name by which the workers find it

    from refnet.cli import main
    from refnet.serve import pool

    os.environ["PYTHONPATH"] = str(Path(__file__).parent)
    pool.load = troubled_server.load
    sys.exit(main())
