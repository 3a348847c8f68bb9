import base64
import subprocess
import sys
import zlib

import pytest
from pdfs import drawn, joined, show

from refnet.errors import RefnetError
from refnet.read import READERS, read
from refnet.read.options import Limits, ReadOptions

CAPPED = """
import pathlib, resource, sys
from refnet.errors import RefnetError
from refnet.read import READERS, pdfium, plumber, read
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 300_000_000,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
for path in map(pathlib.Path, sys.argv[1:]):
    for reader in READERS:
        try:
            read(path.read_bytes(), path.name, reader)
        except RefnetError as error:
            print(error)
"""


def deflated(unit, megabytes):
    """A megabyte of `unit` is packed once and repeated."""
    packer, block = zlib.compressobj(9), unit * (1_000_000 // len(unit))
    first, again = (packer.compress(block) + packer.flush(zlib.Z_FULL_FLUSH) for _ in range(2))
    return first + again * (megabytes - 1)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap on memory")
def test_bombs_are_refused_under_a_cap_on_memory_and_time(tmp_path):
    blanks = deflated(b" ", 900)
    size, letters = "unpacks to more than 200 MB", "a page has more than 100,000 characters"
    bombs = {
        "plain": (drawn(blanks, "/FlateDecode"), size),
        "twice": (drawn(zlib.compress(blanks), "/FlateDecode/F#6cateDecode"), size),
        "locked": (drawn(zlib.compress(blanks), "/Fl/Fl", password=""), size),
        "letters": (drawn(deflated(show("x" * 500).encode(), 150), "/FlateDecode"), letters),
    }
    for name, (data, _) in bombs.items():
        (tmp_path / name).write_bytes(data)
    command = [sys.executable, "-c", CAPPED, *(tmp_path / name for name in bombs)]
    said = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    expected = [(name, cause) for name, (_, cause) in bombs.items() for _ in READERS]
    for line, (name, cause) in zip(said, expected, strict=True):
        assert line.startswith(f"{name}: ") and cause in line


def lzw(count):
    """Blanks, in runs that each grow by one, started afresh before the codes get wider."""
    bits = "".join(f"{code:09b}" for code in [256, 32, *range(258, 500)]) * count
    return int(bits + "0" * (-len(bits) % 8), 2).to_bytes((len(bits) + 7) // 8)


@pytest.mark.parametrize("reader", READERS)
@pytest.mark.parametrize(
    ("data", "limit", "cause"),
    [
        (joined(*[drawn(show("Text"))] * 3), {"pages": 2}, "longer than 2 pages; --max-pages"),
        (drawn(show("Twelve signs")), {"page_characters": 11}, "page 1 has more than 11"),
        (drawn(b"\x81 " * 9_000, "/RunLengthDecode"), {"unpacked_mb": 1}, "--max-unpacked-mb"),
        (drawn(lzw(40), "/LZWDecode"), {"unpacked_mb": 1}, "--max-unpacked-mb"),
        (
            drawn(base64.a85encode(zlib.compress(b" " * 1_100_000)) + b"~>", "/A85/Fl"),
            {"unpacked_mb": 1},
            "--max-unpacked-mb",
        ),
    ],
    ids=["pages", "characters", "run length", "lzw", "ascii85"],
)
def test_a_limit_refuses_what_a_higher_one_reads(reader, data, limit, cause):
    with pytest.raises(RefnetError, match=cause) as caught:
        read(data, "big.pdf", reader, ReadOptions(limits=Limits(**limit)))
    assert caught.value.code == "too_large"
    raised = Limits(**{name: most + 1 for name, most in limit.items()})
    assert read(data, "big.pdf", reader, ReadOptions(limits=raised)).pages
