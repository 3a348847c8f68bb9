"""Batches with real processes. The model is a stand-in that obeys the words in a document."""

import json
import os
import re
import resource
import signal
from contextlib import suppress
from pathlib import Path

import psutil
import pytest
from commands import outcomes, records, refnet, wait_until

BATCH = ("batch", "in", "-o", "out", "--workers", "2", "--device", "cpu")
MODES = pytest.mark.parametrize("mode", [(), ("--shared-tagger",)], ids=["whole", "shared"])
SIX = {f"d{number}": f"Title{number}" for number in range(6)}


def is_gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_every_kind_of_name_gets_its_own_record(desk):
    names = ["a.pdf", "x/a.pdf", "x/A.PDF", "x/y.jsonl/Tür für é.pdf", "n" * 251 + ".pdf", "\n.pdf"]
    names += ["page.HTML", "draft.docx", "list of works.txt"]
    for name in [*names, "notes.csv", "a.txt", "a.pdf.txt", "~$draft.docx"]:
        Path("in", name).parent.mkdir(parents=True, exist_ok=True)
        Path("in", name).write_text("print Title")
    names += ["2101.00001v2"]
    Path("in", names[-1]).write_text("%PDF-1.7")
    Path("in/._a.pdf").write_bytes(b"\0\5\x16\7 macOS")
    Path("in/x/loop").symlink_to("..")
    done = refnet(*BATCH)
    assert (done.returncode, done.stdout) == (0, "")
    assert set(records()) == {f"in/{name}" for name in names}
    assert json.loads(Path("out/batch.json").read_text())["format"] == 1
    exported = [json.loads(line) for line in refnet("export", "out").stdout.splitlines()]
    assert {record["source"]: record for record in exported} == records()


def test_a_list_of_files_and_a_folder_name_the_same_documents(desk):
    desk.add(a="A", b="B", c="C")
    Path("in/list.txt").write_text("in/a.pdf\r\n\r\nb.pdf\r\n./in/a.pdf\r\ngone.pdf", "utf-16")
    assert refnet("batch", "in/list.txt", "-o", "out").returncode == 1
    assert outcomes() == {"a": ["A"], "b": ["B"], "gone": "not_found"}
    done = refnet("batch", "in/a.pdf", Path("in").resolve(), "in/c.pdf", "nowhere", "-o", "out")
    assert done.returncode == 1
    assert "nowhere: No such file" in done.stderr
    assert "3 documents (2 from earlier runs)" in done.stderr
    assert (len(records()), len(desk.pids("read"))) == (4, 3)


@MODES
def test_bad_documents_get_an_error_record_and_the_rest_go_on(desk, mode):
    desk.add(hang="spawn hang", crash="crash", eat="eat", bug="bug", bad="bad", none="", **SIX)
    desk.add(unsure="unsure Title")
    done = refnet(*BATCH, *mode, "--timeout", "2", "--max-memory", "30M")
    assert done.returncode == 1
    assert outcomes() == {name: [title] for name, title in SIX.items()} | {
        "hang": "timeout",
        "crash": "crash",
        "eat": "memory",
        "bug": "internal",
        "bad": "damaged",
        "none": [],
        "unsure": ["Title"],
    }
    for finding, name in [
        ("failed (timeout)", "hang"),
        ("no references", "none"),
        ("doubtful references", "unsure"),
    ]:
        assert f"{finding}: 1\n  in/{name}.pdf\n" in done.stderr
        assert f"{finding}\tin/{name}.pdf\t" in Path("out/summary.tsv").read_text()
    assert "0:00:00 left, 5 failed" in done.stderr
    assert desk.pids("spawned")
    assert all(map(is_gone, desk.pids()))


def test_the_shared_tagger_takes_documents_in_groups_and_finds_the_culprits(desk):
    desk.add(poison="poison", jam="jam", **SIX)
    process = desk.start(*BATCH, "--shared-tagger", "--model", "slow", "--timeout", "1")
    wait_until(lambda: len(desk.pids("read")) == 8 and desk.pids("load"))
    assert len(desk.pids("load")) == 1
    desk.open_gate()
    assert process.wait() == 1
    assert len(desk.pids("finish")) > len(desk.pids("finish", "1"))
    expected = {name: [title] for name, title in SIX.items()}
    assert outcomes() == expected | {"poison": "crash", "jam": "timeout"}


def test_a_worker_killed_from_outside_costs_nothing(desk):
    desk.add(a="gate A")
    process = desk.start(*BATCH)
    os.kill(wait_until(lambda: desk.pids("read"))[0], signal.SIGKILL)
    desk.open_gate()
    assert (process.wait(), outcomes()) == (0, {"a": ["A"]})


@MODES
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupted_run_resumes_to_the_same_records(desk, stop, mode):
    desk.add(**SIX, late="gate Late")
    process = desk.start(*BATCH, *mode)
    wait_until(lambda: len(records()) == 6 and desk.pids("read", "gate"))
    process.send_signal(stop)
    _, errors = process.communicate()
    assert process.returncode in (130, -signal.SIGKILL)
    assert errors in ("", "Interrupted. The same command resumes.\n")
    wait_until(lambda: all(map(is_gone, desk.pids())))

    desk.open_gate()
    assert refnet(*BATCH, *mode).returncode == 0
    assert len(desk.pids("read")) == 8
    refnet("batch", "in", "-o", "unbroken", "--workers", "1")
    assert records() == records("unbroken")


def test_a_full_disk_stops_the_run_and_leaves_no_half_record(desk):
    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000))

    desk.add(**SIX, long="Title " * 200)
    done = refnet(*BATCH, preexec_fn=limit_file_size)
    assert done.returncode == 1
    assert done.stderr.startswith("refnet: out: cannot be written: ")
    assert "long" not in outcomes()
    assert not list(Path("out").glob(".draft*"))
    assert refnet(*BATCH).returncode == 0
    assert (len(outcomes()), len(outcomes()["long"])) == (7, 200)


def test_a_second_run_on_one_folder_is_turned_away(desk):
    desk.add(a="gate A")
    first = desk.start(*BATCH)
    wait_until(lambda: desk.pids("read"))
    second = refnet(*BATCH)
    assert (second.returncode, second.stderr) == (2, "refnet: out: another batch is writing here\n")
    desk.open_gate()
    assert (first.wait(), outcomes()) == (0, {"a": ["A"]})


def test_known_bad_files_are_skipped_until_asked_for(desk):
    desk.add(a="A", b="bad")
    refnet(*BATCH)
    again = refnet(*BATCH)
    assert (again.returncode, len(desk.pids("read"))) == (1, 2)
    assert "--retry-failed" in again.stderr
    refnet(*BATCH, "--retry-failed")
    assert (len(desk.pids("read", "A")), len(desk.pids("read", "bad"))) == (1, 2)


def test_only_changed_files_and_damaged_records_are_done_again(desk):
    desk.add(changed="Old", mended="bad", touched="Same", cut="Cut")
    refnet(*BATCH)
    before = Path("in/changed.pdf").stat()
    desk.add(changed="New", mended="Mended", touched="Same")
    os.utime("in/changed.pdf", ns=(before.st_atime_ns, before.st_mtime_ns))
    next(Path("out").glob("**/cut-*.jsonl")).write_text('{"schema": 1, ')
    assert refnet(*BATCH).returncode == 0
    expected = {"changed": ["New"], "mended": ["Mended"], "touched": ["Same"], "cut": ["Cut"]}
    assert outcomes() == expected
    assert len(desk.pids("read", "Same")) == 1


def test_two_models_are_not_mixed(desk):
    desk.add(a="A")
    refnet(*BATCH)
    desk.add(b="B")
    done = refnet(*BATCH, "--model", "other")
    assert (done.returncode, outcomes()) == (2, {"a": ["A"]})
    assert "another model" in done.stderr


def test_a_text_file_that_names_no_files_is_a_document(desk):
    Path("works.txt").write_text("Tides\nhttps://example.org/tides.pdf")
    assert refnet("batch", "works.txt", "-o", "out").returncode == 0
    assert outcomes() == {"works": ["Tides", "https://example.org/tides.pdf"]}


@MODES
def test_reading_options_reach_the_workers_and_are_not_mixed(desk, mode):
    desk.add(a="options", b="locked B")
    options = (*BATCH, *mode, "--pages", "2-", "--ocr", "never")
    refnet(*options, "--max-pages", "7")
    assert outcomes() == {"a": ["2-", "never", "7"], "b": "encrypted"}
    done = refnet(*BATCH)
    assert (done.returncode, "--pages 2- --ocr never" in done.stderr) == (2, True)
    assert refnet(*options, "--retry-failed", "--password", "sesame").returncode == 0
    stored = (path.read_bytes() for path in Path("out").rglob("*") if path.is_file())
    assert not any(b"sesame" in data for data in stored)


def test_a_terminal_gets_a_bar(desk):
    desk.add(a="A", b="bad")
    screen, terminal = os.openpty()
    environment = os.environ | {"TERM": "xterm", "COLUMNS": "100"}
    refnet(*BATCH, capture_output=False, stderr=terminal, env=environment)
    os.close(terminal)
    shown = b""
    with suppress(OSError):  # the end of a terminal's output
        while chunk := os.read(screen, 10_000):
            shown += chunk
    os.close(screen)
    assert re.search(r"━.* 2/2, [\d.]+/s, 0:00:00 left, 1 failed", shown.decode())


@MODES
def test_a_model_that_does_not_load_blames_no_document(desk, mode):
    desk.add(**SIX)
    done = refnet(*BATCH, *mode, "--model", "damaged")
    assert (done.returncode, done.stderr, records()) == (1, "refnet: damaged: is damaged\n", {})
    assert refnet(*BATCH).returncode == 0


@pytest.mark.parametrize("name", ["out", "out/mine.jsonl", "out/batch.json"])
def test_a_folder_that_is_not_ours_is_left_alone(desk, name):
    desk.add(a="A")
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text('{"format": 2}')
    done = refnet(*BATCH)
    assert (done.returncode, len(done.stderr.splitlines()), desk.pids()) == (2, 1, [])
