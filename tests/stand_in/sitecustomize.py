"""On PYTHONPATH, this replaces the model in every process with one that misbehaves on request.

A document is a text file whose words are orders, such as "hang", or else titles to be found.
Each step is logged with its process's id to the file that STAND_IN_LOG names.
"""

import hashlib
import os
import signal
import subprocess
import sys
import time
from pathlib import Path
from types import ModuleType, SimpleNamespace

ORDERS = {"hang", "crash", "eat", "bug", "bad", "gate", "print", "poison", "jam", "unsure"}
ORDERS |= {"locked", "spawn"}


def log(*words):
    with Path(os.environ["STAND_IN_LOG"]).open("a") as file:
        print(os.getpid(), *words, file=file)


def identify(model):
    name = Path(model or "stand-in").name
    return name, hashlib.sha256(name.encode()).hexdigest()


class Preparer:
    def __init__(self, model, reader, options=None):
        from refnet.errors import RefnetError

        if identify(model)[0] == "damaged":
            raise RefnetError("checkpoint", f"{model}: is damaged")
        self.options = options

    def prepare(self, path):
        from refnet.errors import RefnetError

        if not Path(path).exists():
            raise RefnetError("not_found", f"{path}: no such file")
        data = Path(path).read_bytes()
        words = data.decode().split()
        log("read", *words)
        if "locked" in words and self.options.password != "sesame":
            raise RefnetError("encrypted", f"{path}: needs a password")
        if "options" in words:
            words = [self.options.pages, self.options.ocr, str(self.options.limits.pages)]
        if "spawn" in words:
            subprocess.Popen(["sh", "-c", 'echo $$ spawned >> "$STAND_IN_LOG"; exec sleep 60'])
        hoard = []
        while "eat" in words and len(hoard) < 40:
            hoard.append(b"x" * (10 << 20))
        if "hang" in words or "eat" in words:
            time.sleep(60)
        while "gate" in words and not Path(os.environ["STAND_IN_LOG"] + ".open").exists():
            time.sleep(0.02)
        if "crash" in words:
            os.kill(os.getpid(), signal.SIGKILL)
        if "bug" in words:
            raise ZeroDivisionError("a fault\nin two lines")
        if "bad" in words:
            raise RefnetError("damaged", f"{path}: is damaged")
        if "print" in words:
            print("noise from a library", flush=True)
        digest = hashlib.sha256(data).hexdigest()
        return SimpleNamespace(path=path, sha256=digest, words=words, tokens=len(words))


class Finisher:
    def __init__(self, model, device):
        self.name = identify(model)[0]
        log("load")
        while self.name == "slow" and not Path(os.environ["STAND_IN_LOG"] + ".open").exists():
            time.sleep(0.02)

    def finish(self, group):
        log("finish", len(group))
        if any("poison" in each.words for each in group):
            os.kill(os.getpid(), signal.SIGKILL)
        if any("jam" in each.words for each in group):
            time.sleep(60)
        return [self.result(each) for each in group]

    def result(self, prepared):
        from refnet.record import Fields, Reference, Result

        confidence = 0.1 if "unsure" in prepared.words else 0.9
        references = [
            Reference(id=f"r{n}", confidence=confidence, raw=word, fields=Fields(title=word))
            for n, word in enumerate(prepared.words, 1)
            if word not in ORDERS
        ]
        return Result(
            source=prepared.path, sha256=prepared.sha256, model=self.name, references=references
        )


class Extractor:
    def __init__(self, model, *, device, limits):
        self.finisher = Finisher(model, device)

    def parse_all(self, strings):
        return self.finisher.result(SimpleNamespace(path="", sha256="", words=strings)).references


for name, part in {
    "checkpoint": identify,
    "prepare": Preparer,
    "finish": Finisher,
    "pipeline": Extractor,
}.items():
    module = sys.modules[f"refnet.{name}"] = ModuleType(f"refnet.{name}")
    setattr(module, part.__name__, part)
