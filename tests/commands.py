"""Run the real command in a scratch folder, with the stand-in for the model."""

import json
import subprocess
import sys
import time
from pathlib import Path

COMMAND = [sys.executable, "-m", "refnet"]
STAND_IN = Path(__file__).parent / "stand_in"
PATIENCE = 60  # seconds; only a failing test waits this long


def refnet(*arguments, **options):
    options = {"capture_output": True, "encoding": "utf-8", "timeout": PATIENCE * 2} | options
    done = subprocess.run([*COMMAND, *map(str, arguments)], **options)
    assert "Traceback" not in str(done.stderr)
    return done


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)
    return value


def records(folder="out"):
    """A batch's records by source. Every file must be whole, and no source may come twice."""
    found = [json.loads(path.read_bytes()) for path in Path(folder).glob("**/*.jsonl")]
    by_source = {record["source"]: record for record in found}
    assert len(by_source) == len(found)
    return by_source


def outcomes(folder="out"):
    """By each document's stem: its error code, or its titles."""
    return {
        Path(source).stem: record["error"]["code"]
        if record["status"] == "error"
        else [reference["raw"] for reference in record["references"]]
        for source, record in records(folder).items()
    }


class Desk:
    """The scratch folder, which is the current one."""

    def __init__(self, path):
        self.log = path / "log"
        self.log.touch()
        self.started = []

    def add(self, **documents):
        Path("in").mkdir(exist_ok=True)
        for name, words in documents.items():
            Path("in", f"{name}.pdf").write_text(words)

    def start(self, *arguments):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
        self.started.append(subprocess.Popen([*COMMAND, *arguments], **pipes))
        return self.started[-1]

    def pids(self, *step):
        """The process behind each logged step that begins with these words."""
        lines = [line.split() for line in self.log.read_text().splitlines()]
        return [int(pid) for pid, *words in lines if tuple(words[: len(step)]) == step]

    def open_gate(self):
        Path(f"{self.log}.open").touch()

    def clear(self):
        self.open_gate()
        for process in self.started:
            process.kill()
            process.communicate()
