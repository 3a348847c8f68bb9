"""What became of a batch's documents."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import IO

from refnet.export.text import count, plain
from refnet.record import Result

# A reference that is likelier wrong than right is doubtful. Long lists often hold one or two, so
# a document is listed only from this share on.
DOUBTFUL_CONFIDENCE = 0.5
DOUBTFUL_SHARE = 0.2
NAMES_SHOWN = 10


class Summary:
    """Counts, and the first names in each group. The whole list waits in `file`."""

    def __init__(self, file: IO[str]) -> None:
        self.documents = self.earlier = self.references = self.failures = 0
        self._sizes: Counter[str] = Counter()
        self._names: dict[str, list[str]] = defaultdict(list)
        self._file = file
        file.write("finding\tsource\tdetail\n")

    def add(self, result: Result, *, earlier: bool = False) -> None:
        self.documents += 1
        self.earlier += earlier
        self.references += len(result.references)
        self.failures += result.error is not None
        for finding, detail in _findings(result):
            self._sizes[finding] += 1
            if len(self._names[finding]) < NAMES_SHOWN:
                self._names[finding].append(plain(result.source))
            self._file.write("\t".join(map(plain, (finding, result.source, detail))) + "\n")

    def rows(self) -> Iterator[str]:
        self._file.seek(0)
        yield from self._file

    def lines(self, listing: Path) -> Iterator[str]:
        earlier = f" ({self.earlier:,} from earlier runs)" if self.earlier else ""
        yield (
            f"{count(self.documents, 'document')}{earlier}: "
            f"{count(self.references, 'reference')}, {self.failures:,} failed"
        )
        for finding in sorted(self._sizes, key=lambda name: (not name.startswith("failed"), name)):
            yield f"{plain(finding)}: {self._sizes[finding]:,}"
            yield from (f"  {name}" for name in sorted(self._names[finding]))
            if (more := self._sizes[finding] - NAMES_SHOWN) > 0:
                yield f"  and {more:,} more, in {plain(str(listing))}"


def _findings(result: Result) -> Iterator[tuple[str, str]]:
    total = len(result.references)
    doubtful = sum(each.confidence < DOUBTFUL_CONFIDENCE for each in result.references)
    if result.error:
        yield f"failed ({result.error.code})", result.error.message
    elif not total:
        yield "no references", ""
    elif doubtful >= DOUBTFUL_SHARE * total:
        yield "doubtful references", f"{doubtful} of {total}"
    if result.warnings:
        yield "warnings", "; ".join(result.warnings)
