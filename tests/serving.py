"""Run the real `refnet serve` on a free port of loopback."""

import atexit
import functools
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import httpx
from commands import COMMAND, PATIENCE, wait_until

STRINGS = [
    "Colvane, Harriet. The Toll House Bell. London: Wrenfield Press, 1998.",
    "Okereke, T. N. (2011). Railway time and the waterfront. Harbour History, 12(3), 301–327.",
]
TROUBLED = [sys.executable, str(Path(__file__).with_name("troubled_server.py"))]


class Server(httpx.Client):
    """A server, and a client for it. `folder` is its current and its temporary folder."""

    def __init__(self, *arguments, command=COMMAND, token="", **environment):
        self._scratch = tempfile.TemporaryDirectory()
        self.folder, self._log = Path(self._scratch.name, "cwd"), Path(self._scratch.name, "log")
        self.folder.mkdir()
        environment |= {"REFNET_TOKEN": token, "TMPDIR": str(self.folder)}
        with self._log.open("w") as log:
            self.process = subprocess.Popen(
                [*command, "serve", "--port", "0", *map(str, arguments)],
                cwd=self.folder,
                env=os.environ | environment,
                stderr=log,
            )
        wait_until(lambda: "Serving at" in self.log or self.process.poll() is not None)
        assert self.process.poll() is None, self.log
        self.url = re.search(r"(http://\S+)/", self.log)[1]
        headers = {"Authorization": f"Bearer {token}"} if token else {}
        super().__init__(base_url=self.url, headers=headers, timeout=PATIENCE, trust_env=False)

    @property
    def log(self):
        return self._log.read_text()

    def extract(self, content, name="paper.pdf", **options):
        return self.post("/v1/extract", files={"file": (name, content)}, **options)

    def references(self, data, **options):
        return self.post("/api/processReferences", files={"input": ("paper.pdf", data)}, **options)

    def stop(self):
        self.close()
        self.process.terminate()
        self.process.wait(PATIENCE)
        log = self.log
        self._scratch.cleanup()
        assert "Traceback" not in log, log


@functools.cache
def shared_server():
    """One server with the shipped model, for all the tests."""
    server = Server("--workers", 1, "--reader", "pdfium", "--device", "cpu")
    atexit.register(server.stop)
    return server


def refusal(response):
    return response.status_code, response.json()["error"]["code"]
