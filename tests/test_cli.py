import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from commands import COMMAND, refnet, wait_until

from refnet.cli import main


def lines(text):
    return [json.loads(line) for line in text.splitlines()]


def test_help_and_version_need_no_heavy_library():
    heavy = "torch", "numpy", "sklearn", "pdfplumber", "transformers", "pyarrow", "distributed"
    block = f"import sys; sys.modules.update(dict.fromkeys({heavy})); "
    code = block + "from refnet.cli import main; main(sys.argv[1:])"
    for arguments in (["--help"], ["--version"], ["batch", "--help"]):
        done = subprocess.run([sys.executable, "-c", code, *arguments], capture_output=True)
        assert (done.returncode, done.stderr) == (0, b"")
        assert b"refnet" in done.stdout


@pytest.mark.parametrize(
    "call",
    [
        "",
        "extract",
        "extract a.pdf --format parquet",
        "extract a.pdf --device abacus",
        "extract a.pdf --pages 3-1",
        "extract a.pdf --ocr-language deu,eng",
        "extract a.pdf --max-pages 0",
        "batch in",
        "batch in -o out --workers 0",
        "batch in -o out --timeout nan",
        "batch in -o out --max-memory lots",
        "train corpus",
    ],
)
def test_a_wrong_call_exits_with_2(call, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(call.split())
    assert "error:" in capsys.readouterr().err


def test_failed_files_get_a_line_and_a_record_and_the_rest_go_on(desk):
    desk.add(a="bad", b="bug", c="Gamma")
    done = refnet("extract", "in/a.pdf", "in/b.pdf", "gone.pdf", "in/c.pdf")
    found = lines(done.stdout)
    assert done.returncode == 1
    codes = [record.get("error", {}).get("code") for record in found]
    assert codes == ["damaged", "internal", "not_found", None]
    assert {record["model"] for record in found} == {"stand-in"}
    assert [bool(record["sha256"]) for record in found] == [True, True, False, True]
    named = [line.split(": ")[1] for line in done.stderr.splitlines()]
    assert named == ["in/a.pdf", "in/b.pdf", "gone.pdf"]


def test_finding_nothing_is_a_success(desk):
    desk.add(a="")
    done = refnet("extract", "in/a.pdf")
    assert (done.returncode, done.stderr, lines(done.stdout)[0]["references"]) == (0, "", [])


def test_reading_options_reach_the_reader(desk):
    desk.add(a="options")
    done = refnet("extract", "in/a.pdf", "--pages", "1,3", "--ocr", "always", "--max-pages", "9")
    assert [each["raw"] for each in lines(done.stdout)[0]["references"]] == ["1,3", "always", "9"]


def test_a_terminal_gets_the_table(desk):
    desk.add(a="Alpha")
    screen, terminal = os.openpty()
    refnet("extract", "in/a.pdf", capture_output=False, stdout=terminal)
    assert b"1 work, 1 citation" in os.read(screen, 10_000)
    os.close(screen)
    os.close(terminal)


@pytest.mark.parametrize(
    ("options", "start"),
    [("o.BIB", "@misc{"), ("o.json", "["), ("o.xml", "<?xml"), ("o.bib --format ris", "TY  -")],
)
def test_the_suffix_picks_the_format(desk, options, start):
    desk.add(a="Alpha")
    assert refnet("extract", "in/a.pdf", "-o", *options.split()).stdout == ""
    assert Path(options.split()[0]).read_text().startswith(start)


@pytest.mark.parametrize(
    "call",
    [
        "extract in/a.pdf -o in/../in/a.pdf --format csv",
        "extract in/a.pdf -o link.csv",
        "extract -o in/b.pdf in/a.pdf --format csv",
        "parse in/a.pdf -o link.csv",
        "export in/a.pdf -o link.csv",
        "extract in/a.pdf -o missing/o.csv",
        "extract in/a.pdf -o in --format csv",
        "extract in/a.pdf -o o.docx",
    ],
)
def test_a_bad_output_is_refused_before_any_work(desk, call, capsys):
    desk.add(a="Alpha", b="%PDF-1.7")
    Path("link.csv").symlink_to("in/a.pdf")
    assert main(call.split()) == 2
    assert len(capsys.readouterr().err.splitlines()) == 1
    assert [path.read_text() for path in sorted(Path("in").iterdir())] == ["Alpha", "%PDF-1.7"]


def test_a_damaged_checkpoint_leaves_the_old_output(desk):
    Path("o.csv").write_text("precious")
    done = refnet("extract", "a.pdf", "--model", "damaged", "-o", "o.csv")
    assert (done.returncode, done.stderr) == (1, "refnet: damaged: is damaged\n")
    assert Path("o.csv").read_text() == "precious"
    assert not list(Path().glob(".refnet*"))


@pytest.mark.parametrize("format", ["jsonl", "table", "csv"])
def test_a_closed_pipe_is_quiet(desk, format):
    desk.add(a="gate Alpha")
    process = desk.start("extract", "in/a.pdf", "--format", format)
    process.stdout.close()
    desk.open_gate()
    assert (process.wait(), process.stderr.read()) == (141, "")


def test_ctrl_c_is_quiet(desk):
    desk.add(a="hang")
    process = desk.start("extract", "in/a.pdf")
    wait_until(lambda: desk.pids("read"))
    process.send_signal(signal.SIGINT)
    assert (process.wait(), process.stderr.read()) == (130, "")


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
def test_a_full_disk_is_one_line(desk):
    desk.add(a="Alpha")
    with Path("/dev/full").open("w") as full:
        done = subprocess.run([*COMMAND, "extract", "in/a.pdf"], stdout=full, stderr=-1, text=True)
    assert done.returncode == 1
    assert done.stderr == "refnet: standard output: No space left on device\n"


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such a name")
def test_a_name_and_a_console_that_are_not_utf8(desk, monkeypatch):
    desk.add(**{"caf\udce9": "Łódź"})
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    [record] = lines(refnet("extract", "in/caf\udce9.pdf").stdout)
    assert (record["source"], record["references"][0]["raw"]) == (r"in/caf\xe9.pdf", "Łódź")
    table = refnet("extract", "in/caf\udce9.pdf", "--format", "table").stdout
    assert table.isascii()
    assert "??d?" in table


def test_parse_gives_a_record_for_each_line_that_is_not_blank(desk):
    done = refnet("parse", input="Alpha\n\n \nBeta\nAlpha")
    assert [record["raw"] for record in lines(done.stdout)] == ["Alpha", "Beta", "Alpha"]
    assert refnet("export", "-", input=done.stdout).stdout == done.stdout


def test_a_line_that_is_too_long_costs_only_itself(desk):
    done = refnet("parse", "--max-string-characters", "5", input="Alpha\nLengthy\nBeta")
    assert [record["fields"].get("title") for record in lines(done.stdout)] == [
        "Alpha",
        None,
        "Beta",
    ]
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert "entry 2" in done.stderr and "--max-string-characters" in done.stderr


@pytest.mark.parametrize("command", ["parse", "export", "evaluate"])
def test_a_missing_input_is_one_line(desk, command, capsys):
    assert main([command, "gone.txt"]) == 1
    out, err = capsys.readouterr()
    assert (out, err.count("\n")) == ("", 1)
    assert err.lower().startswith("refnet: gone.txt: no such file")


def test_the_example_paper_with_the_shipped_model(paper, tmp_path, capsys):
    cut = tmp_path / "cut.pdf"
    cut.write_bytes(paper.read_bytes()[:5000])
    assert main(["extract", str(cut), str(paper), "--device", "cpu"]) == 1
    failure, record = lines(capsys.readouterr().out)
    assert (failure["error"]["code"], failure["model"]) == ("damaged", record["model"])
    by_id = {reference["id"]: reference for reference in record["references"]}
    [ibid] = [reference for reference in by_id.values() if reference.get("marker") == "2"]
    assert by_id[ibid["refers_to"]]["fields"]["title"] == "The Toll House Bell"
    assert ibid["fields"]["locator"] == "44"
