import io
import json
import sys
from pathlib import Path

import duckdb
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sample_records import BOOK, broken, paper

from refnet import export
from refnet.cli import main
from refnet.export import parquet, records


@pytest.fixture
def found(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    results = [paper(), broken(), paper("zweite Tür.pdf", "abcdef")]
    with Path("found.jsonl").open("w", encoding="utf-8") as file:
        export.write(results, "jsonl", file)
    return results


@pytest.mark.parametrize("format", export.FORMATS)
def test_export_gives_what_extract_would_have(found, format):
    with Path("direct").open("w", encoding="utf-8", newline="") as file:
        export.write(found, format, file)
    assert main(["export", "found.jsonl", "--format", format, "-o", "exported"]) == 0
    assert Path("exported").read_bytes() == Path("direct").read_bytes()


def test_duckdb_and_pandas_read_the_parquet(found, monkeypatch):
    monkeypatch.setattr(parquet, "GROUP_ROWS", 3)
    assert main(["export", "found.jsonl", "-o", "all.parquet"]) == 0
    query = """
        select short.source, short.locator, work.author[1].family, work.boxes[1].page
        from 'all.parquet' short join 'all.parquet' work
          on short.source = work.source and short.refers_to = work.id order by 1"""
    assert duckdb.sql(query).fetchall() == [
        ("paper.pdf", "44", "van der Höhe", 1),
        ("zweite Tür.pdf", "44", "van der Höhe", 1),
    ]
    frame = pd.read_parquet("all.parquet")
    assert (len(frame), frame.title[1]) == (10, BOOK.title)


def test_parquet_of_nothing_and_of_text_that_utf8_cannot_hold(found):
    for results, sources in (([broken()], []), ([paper("caf\udce9")], [r"caf\xe9"] * 5)):
        Path("found.jsonl").write_text(json.dumps(results[0].to_dict()))
        assert main(["export", "found.jsonl", "-o", "all.parquet"]) == 0
        assert list(pd.read_parquet("all.parquet").source) == sources


def test_a_missing_extra_names_the_install_command(found, monkeypatch, capsys):
    monkeypatch.delattr(export, "parquet")
    monkeypatch.delitem(sys.modules, "refnet.export.parquet")
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    assert main(["export", "found.jsonl", "-o", "all.parquet"]) == 1
    assert 'pip install ".[parquet]"' in capsys.readouterr().err
    assert not Path("all.parquet").exists()


def test_damaged_lines_are_named_and_the_rest_is_written(found, capsys):
    good = json.dumps(paper().to_dict())
    bad = [good[:50], "[]", good.replace('"1987a"', "1987")]
    bad.append(good.replace('"schema": 1', '"schema": 2'))
    Path("found.jsonl").write_text("\n".join([good, *bad, "", good]))
    assert main(["export", "found.jsonl"]) == 1
    out, err = capsys.readouterr()
    assert len(out.splitlines()) == 2
    assert [line.split(": ")[2] for line in err.splitlines()] == [f"line {n}" for n in range(2, 6)]


def test_what_holds_no_records_is_refused_in_one_line(found, capsys):
    Path("empty").mkdir()
    Path("paper.pdf").write_text("%PDF-1.7\n" * 100)
    Path("later").mkdir()
    Path("later/batch.json").write_text('{"format": 2}')
    for source in ("empty", "paper.pdf", "later"):
        assert main(["export", source, "--format", "csl"]) == 1
        out, err = capsys.readouterr()
        assert (out, len(err.splitlines())) == ("", 1)


def test_an_export_cannot_become_part_of_its_batch(found):
    assert main(["export", ".", "-o", "all.jsonl"]) == 2


VALUES = st.sampled_from([None, 1, 1.5, "text", [], [1], [{}], {}, {"family": 1}, [{"family": 1}]])


@given(st.data())
def test_any_value_anywhere_is_exported_or_reported(data):
    record = paper().to_dict()
    reference = record["references"][1]
    part = data.draw(st.sampled_from([record, reference, reference["fields"]]))
    part[data.draw(st.sampled_from(sorted(part)))] = data.draw(VALUES)
    errors = []
    results = list(records.read_lines([json.dumps(record).encode()], "name", errors.append))
    assert len(results) + len(errors) == 1
    for format in ("table", "csv", "tei"):
        export.write(results, format, io.StringIO())
