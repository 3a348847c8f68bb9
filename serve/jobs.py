"""What runs in a worker. A job is a function of the loaded model, and is sent as a pickle."""

from __future__ import annotations

import io
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from refnet.batch.settings import Settings
from refnet.read.options import ReadOptions
from refnet.record import Reference, Result

if TYPE_CHECKING:
    from refnet.finish import Finisher
    from refnet.prepare import Prepared, Preparer

T = TypeVar("T")


class Upload(NamedTuple):
    name: str  # for messages and the record; never opened
    data: bytes
    options: ReadOptions | None = None  # in place of the server's


@dataclass
class Model:
    preparer: Preparer
    finisher: Finisher

    def prepare(self, upload: Upload) -> Prepared:
        file = io.BytesIO(upload.data)
        file.name = upload.name
        return self.preparer.prepare(file, upload.options)


Job = Callable[[Model], T]


def load(settings: Settings) -> Callable[[Job[Any]], object]:
    from refnet.finish import Finisher
    from refnet.prepare import Preparer

    preparer = Preparer(settings.model, settings.reader, settings.options)
    model = Model(preparer, Finisher(settings.model, settings.device))
    return lambda job: job(model)


def extract(upload: Upload, model: Model) -> Result:
    return model.finisher.finish([model.prepare(upload)])[0]


def parse(strings: list[str], model: Model) -> list[Reference]:
    return model.finisher.parse(strings, model.preparer.options.limits)
