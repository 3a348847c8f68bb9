"""Batches on a real Dask cluster on the loopback interface."""

import logging
from pathlib import Path

import psutil
import pytest
from commands import outcomes, records, refnet, wait_until
from distributed import LocalCluster


def local_cluster(tmp_path, workers):
    return LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        local_directory=tmp_path / "dask",
        silence_logs=logging.CRITICAL,
    )


@pytest.fixture
def cluster(desk, tmp_path):
    with local_cluster(tmp_path, workers=2) as cluster:
        yield cluster


def test_a_cluster_that_loses_a_worker_gives_the_records_of_a_local_run(desk, cluster):
    on_cluster = ("--scheduler", cluster.scheduler_address)
    desk.add(**{f"d{number}": f"Title{number}" for number in range(40)}, bad="bad")
    desk.add(held="gate Held")
    process = desk.start("batch", "in", "-o", "out", *on_cluster)
    [holder] = wait_until(lambda: desk.pids("read", "gate"))
    dask_worker = psutil.Process(holder).parent()
    assert dask_worker.pid in [nanny.pid for nanny in cluster.workers.values()]
    dask_worker.kill()
    wait_until(lambda: len(desk.pids("read", "gate")) == 2)
    desk.open_gate()
    assert process.wait() == 1
    assert len(desk.pids("load")) <= 3  # once for each worker, and for the one that replaced it
    assert not any(map(psutil.pid_exists, set(desk.pids()) - {holder}))
    refnet("batch", "in", "-o", "local")
    assert records() == records("local")
    assert outcomes()["held"] == ["Held"]

    desk.add(hang="hang", crash="crash", locked="locked Open")
    done = refnet("batch", "in", "-o", "out", *on_cluster, "--timeout", "1", "--password", "sesame")
    assert outcomes()["locked"] == ["Open"]
    assert "45 documents (42 from earlier runs)" in done.stderr
    assert (outcomes()["hang"], outcomes()["crash"]) == ("timeout", "crash")

    done = refnet("batch", "in", "-o", "unused", *on_cluster, "--model", "damaged")
    assert (done.returncode, done.stderr) == (1, "refnet: damaged: is damaged\n")
    assert not Path("unused/records").exists()


def test_a_cluster_that_goes_away_stops_the_run_and_blames_no_document(desk, tmp_path):
    desk.add(a="A")
    with local_cluster(tmp_path, workers=0) as cluster:
        process = desk.start("batch", "in", "-o", "out", "--scheduler", cluster.scheduler_address)
        assert "waiting for workers" in process.stderr.readline()
        wait_until(lambda: cluster.scheduler.tasks)
    _, errors = process.communicate()
    assert (process.returncode, records()) == (1, {})
    assert "the cluster failed" in errors
    assert "Traceback" not in errors


def test_a_malformed_address_is_one_line(desk):
    desk.add(a="A")
    done = refnet("batch", "in", "-o", "out", "--scheduler", "nonsense://127.0.0.1")
    assert (done.returncode, len(done.stderr.splitlines())) == (1, 1)
