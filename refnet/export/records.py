"""Read records back from a jsonl file or a batch's folder, one at a time."""

from __future__ import annotations

import codecs
import dataclasses
import json
import os
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from pathlib import Path
from types import UnionType
from typing import Any, Literal, get_args, get_origin, get_type_hints

from refnet.errors import RefnetError
from refnet.record import SCHEMA, Json, Reference, Result

MANIFEST = "batch.json"
FOLDER_FORMAT = 1

Record = Result | Reference  # `parse` writes bare references
OnError = Callable[[str], None]


def read(path: Path, on_error: OnError) -> Iterator[Record]:
    """Every sound record. Each damaged one is reported to `on_error` and passed over."""
    files: Iterable[Path] = [path]
    if path.is_dir():
        if read_manifest(path) is None and next(record_files(path), None) is None:
            raise RefnetError("not_records", f"{path}: holds no records; `refnet batch` makes them")
        files = record_files(path)
    for file in files:
        if file != path and not file.stat().st_size:
            on_error(f"{file}: is empty; run the batch again")
        with file.open("rb") as lines:
            yield from read_lines(lines, str(file), on_error)


def read_lines(lines: Iterable[bytes], name: str, on_error: OnError) -> Iterator[Record]:
    for number, line in enumerate(lines, 1):
        line = line.removeprefix(codecs.BOM_UTF8).strip()
        if number == 1 and line and not line.startswith(b"{"):
            raise RefnetError("not_records", f"{name}: is not refnet's jsonl in UTF-8")
        try:
            if line:
                yield load_line(line)
        except ValueError as error:
            on_error(f"{name}: line {number}: {error}")


def load_line(line: bytes) -> Record:
    """Raises ValueError for anything but a record."""
    try:
        data = json.loads(line)
    except (ValueError, RecursionError) as error:
        raise ValueError("is cut off or is not JSON") from error
    try:
        if data.get("schema", SCHEMA) != SCHEMA:
            raise ValueError(f"has schema {data['schema']!r}, and this refnet reads {SCHEMA}")
        record = Reference.from_dict(data) if "raw" in data else Result.from_dict(data)
    except (AttributeError, KeyError, TypeError) as error:
        raise ValueError("is not a record of refnet's") from error
    kind: Any = type(record)
    if not _checker(kind)(record):
        raise ValueError("holds a value of the wrong type")
    return record


def read_manifest(folder: Path) -> Json | None:
    path = folder / MANIFEST
    if not path.exists():
        return None
    try:
        manifest: Json = json.loads(path.read_bytes())
        version = manifest["format"]
    except (ValueError, KeyError, TypeError) as error:
        raise RefnetError("damaged", f"{path}: is not the manifest of a batch") from error
    if version != FOLDER_FORMAT:
        cause = f"has format {version}, and this refnet reads {FOLDER_FORMAT}; upgrade refnet"
        raise RefnetError("version", f"{path}: {cause}")
    return manifest


def record_files(folder: Path) -> Iterator[Path]:
    for parent, subfolders, names in os.walk(folder, onerror=_fail):
        subfolders.sort()
        yield from (Path(parent, name) for name in sorted(names) if name.endswith(".jsonl"))


def _fail(error: OSError) -> None:
    raise error


@cache
def _checker(hint: Any) -> Callable[[Any], bool]:
    """A test of whether a value fits one of the record's annotations."""
    origin, arguments = get_origin(hint), get_args(hint)
    if isinstance(hint, type) and dataclasses.is_dataclass(hint):
        hints = get_type_hints(hint)
        simple = [(name, kinds) for name, inner in hints.items() if (kinds := _simple(inner))]
        nested = [(name, _checker(inner)) for name, inner in hints.items() if not _simple(inner)]

        def check_all(value: Any) -> bool:
            parts = vars(value)
            if not all(isinstance(parts[name], kinds) for name, kinds in simple):
                return False
            return all(check(parts[name]) for name, check in nested)

        return check_all
    if origin is list:
        check = _checker(arguments[0])
        return lambda value: isinstance(value, list) and all(map(check, value))
    if origin is UnionType:  # all of the form `X | None`
        check = _checker(arguments[0])
        return lambda value: value is None or check(value)
    return lambda value: isinstance(value, _simple(hint))


def _simple(hint: Any) -> tuple[type, ...]:
    """The types of a value that has no parts, or none if it may have some."""
    if get_origin(hint) is UnionType:
        kinds = _simple(get_args(hint)[0])
        return (*kinds, type(None)) if kinds else ()
    if get_origin(hint) is Literal:
        return (str,)
    return (int, float) if hint is float else (hint,) if hint in (str, int, bool) else ()
