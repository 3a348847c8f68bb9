"""The output folder of a batch: one file for each record, which is all the state there is."""

from __future__ import annotations

import hashlib
import json
import os
import re
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from refnet.batch.failures import digest
from refnet.batch.jobs import Job, identity
from refnet.batch.settings import Settings
from refnet.errors import RefnetError
from refnet.export.records import FOLDER_FORMAT, MANIFEST, load_line, read_manifest, record_files
from refnet.export.text import to_json
from refnet.read.options import DEFAULTS, ReadOptions
from refnet.record import Result

NAME_LENGTH = 40  # of the readable part of a record's file name


class Folder:
    def __init__(self, path: Path) -> None:
        self.path = path

    @classmethod
    @contextmanager
    def open(cls, path: Path, settings: Settings) -> Iterator[Folder]:
        """Hold the folder for one run. The lock ends with the process, however that ends."""
        folder = cls(path)
        with ExitStack() as stack:
            try:
                path.mkdir(parents=True, exist_ok=True)
                stack.enter_context(FileLock(path / ".lock", timeout=0))
                for draft in path.glob(".draft-*"):
                    draft.unlink()
            except Timeout as error:
                raise RefnetError("busy", f"{path}: another batch is writing here") from error
            except OSError as error:
                message = f"{path}: cannot be written: {error.strerror}"
                raise RefnetError("unwritable", message) from error
            folder._claim(settings)
            yield folder

    def lookup(self, job: Job) -> Result | None:
        """The document's record, if there is a sound one and the document has not changed since.

        A record's file carries its document's time stamp. Only where the two differ is the
        document read, to compare its content.
        """
        path = self._record_path(job)
        try:
            result = load_line(path.read_bytes())
        except (FileNotFoundError, ValueError):
            return None
        if not isinstance(result, Result):
            return None
        if path.stat().st_mtime_ns != job.stamp:
            if result.sha256 != digest(job.path):
                return None
            _stamp(path, job.stamp)
        return result

    def store(self, job: Job, result: Result) -> None:
        self.write(self._record_path(job), [to_json(result.to_dict()) + "\n"], job.stamp)

    def write(self, path: Path, lines: Iterable[str], stamp: int | None = None) -> None:
        """Put a file in place whole, or not at all."""
        draft = self.path / f".draft-{os.getpid()}"
        try:
            with draft.open("w", encoding="utf-8", newline="") as file:
                file.writelines(lines)
            if stamp is not None:
                _stamp(draft, stamp)
            path.parent.mkdir(parents=True, exist_ok=True)
            draft.replace(path)
        except OSError as error:
            cause = f"cannot be written: {error.strerror}; the same command resumes"
            raise RefnetError("unwritable", f"{self.path}: {cause}") from error
        finally:
            with suppress(OSError):
                draft.unlink()

    def _record_path(self, job: Job) -> Path:
        """Named by a hash of the document's path, so that no two collide on any file system."""
        name = identity(job.path)
        key = hashlib.sha256(os.fsencode(name)).hexdigest()[:32]
        label = "-".join(re.findall("[A-Za-z0-9]+", name.stem))[:NAME_LENGTH] or "document"
        return self.path / "records" / key[:2] / f"{label}-{key}.jsonl"

    def _claim(self, settings: Settings) -> None:
        manifest = read_manifest(self.path)
        if manifest is None:
            code, held = "other_model", "jsonl files that are not a batch's"
        elif manifest.get("model_sha256") != settings.model_sha256:
            code, held = "other_model", f"the results of another model, {manifest.get('model')}"
        elif (flags := manifest.get("reading", _flags(DEFAULTS))) != _flags(settings.options):
            code, held = "other_options", f"results that were read with other options, {flags}"
        else:
            return
        if next(record_files(self.path), None):
            raise RefnetError(code, f"{self.path}: holds {held}; choose another folder")
        manifest = {
            "format": FOLDER_FORMAT,
            "model": settings.model_name,
            "model_sha256": settings.model_sha256,
            "reading": _flags(settings.options),
        }
        self.write(self.path / MANIFEST, [json.dumps(manifest), "\n"])
        with (self.path / MANIFEST).open("rb") as file:
            os.fsync(file.fileno())  # unlike a record, it could not be made again


def _flags(options: ReadOptions) -> str:
    """Those that change a result. A password or a limit only decides whether there is one."""
    values = {"pages": options.pages, "ocr": options.ocr, "ocr-language": options.ocr_language}
    return " ".join(f"--{flag} {''.join(text.split())}" for flag, text in values.items() if text)


def _stamp(path: Path, stamp: int) -> None:
    with suppress(PermissionError):  # where times cannot be set, contents are compared instead
        os.utime(path, ns=(path.stat().st_atime_ns, stamp))
