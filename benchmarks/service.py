"""The service under load on loopback: its answers, its memory, and its speed beside a batch's.

python benchmarks/service.py FOLDER_OF_PDFS [--requests 500] [--clients 16] [--workers N]

Both sides read the same files, one in ten of them bad, with the same number of workers. The
batch's start-up is measured apart and taken off, since the server's is not counted either.
"""

import argparse
import json
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import httpx
import psutil

REFNET = [sys.executable, "-m", "refnet"]
BAD_EVERY = 10
PARTS = 5  # of the run, for each of which the memory is given


def write_files(documents, folder, count):
    folder.mkdir()
    files = [folder / f"{number:05}.pdf" for number in range(count)]
    good = 0
    for number, file in enumerate(files, 1):
        data = documents[good % len(documents)].read_bytes()
        if number % BAD_EVERY:
            good += 1
        else:
            spoilt = (b"", data[: len(data) // 2], bytes(range(256)) * 99, b"%PDF-1.7\n%%EOF\n")
            data = spoilt[number // BAD_EVERY % len(spoilt)]
        file.write_bytes(data)
    return files


def run_batch(folder, options):
    """The seconds taken, and each file's references or error code."""
    output, start = folder.with_suffix(".out"), time.perf_counter()
    subprocess.run([*REFNET, "batch", folder, "-o", output, *options], capture_output=True)
    seconds = time.perf_counter() - start
    records = [json.loads(file.read_bytes()) for file in output.glob("**/*.jsonl")]
    return seconds, {Path(record["source"]).name: outcome(record) for record in records}


def outcome(record):
    return record["error"]["code"] if "error" in record else record["references"]


@contextmanager
def serving(options):
    command, environment = [*REFNET, "serve", "--port", "0", *options], {"REFNET_TOKEN": ""}
    with psutil.Popen(command, stderr=subprocess.PIPE, env=os.environ | environment) as server:
        try:
            line = server.stderr.readline().decode()
            yield server, (re.search(r"http://\S+/", line) or sys.exit(line))[0]
        finally:
            server.terminate()


def run_service(files, clients, options):
    """The seconds taken, each process's CPU time, and each file's answer and the MB after it."""
    with serving(options) as (server, url), httpx.Client(timeout=600, trust_env=False) as client:
        processes = [server, *server.children()]

        def send(file):
            answer = client.post(f"{url}v1/extract", files={"file": (file.name, file.read_bytes())})
            return answer, [process.memory_info().rss / 1e6 for process in processes]

        start, before = time.perf_counter(), cpu_seconds(processes)
        with ThreadPoolExecutor(clients) as threads:
            answers = list(threads.map(send, files))
        used = [b - a for a, b in zip(before, cpu_seconds(processes), strict=True)]
        return time.perf_counter() - start, used, *zip(*answers, strict=True)


def cpu_seconds(processes):
    return [sum(process.cpu_times()[:2]) for process in [psutil.Process(), *processes]]


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--requests", type=int, default=500)
    parser.add_argument("--clients", type=int, default=16)
    parser.add_argument("--workers", type=int, default=os.cpu_count())
    parser.add_argument("--documents", type=int, default=10, help="how many, the smallest first")
    parser.add_argument("--reader", default="pdfium")
    arguments = parser.parse_args()
    documents = sorted(arguments.folder.glob("*.pdf"), key=lambda path: path.stat().st_size)
    options = ["--workers", str(arguments.workers), "--reader", arguments.reader]

    with tempfile.TemporaryDirectory() as scratch:
        load, idle = Path(scratch, "load"), Path(scratch, "idle")
        files = write_files(documents[: arguments.documents], load, arguments.requests)
        idle.mkdir()
        for number in range(2 * arguments.workers):
            (idle / f"{number}.pdf").touch()
        seconds, used, answers, memory = run_service(files, arguments.clients, options)
        start_up, _ = run_batch(idle, options)
        whole, expected = run_batch(load, options)

    count = len(files)
    statuses = Counter(answer.status_code for answer in answers)
    same = sum(outcome(a.json()) == expected[f.name] for f, a in zip(files, answers, strict=True))
    print(f"{count} requests, {arguments.clients} clients, {arguments.workers} workers")
    print(f"answers: {dict(statuses)}; {same} of {count} the same as the batch's")
    parts = [memory[count * n // PARTS : count * (n + 1) // PARTS] for n in range(PARTS)]
    for name, chosen in (("server", slice(1)), ("workers", slice(1, None))):
        medians = (statistics.median(sum(sizes[chosen]) for sizes in part) for part in parts)
        print(f"{name}, median MB in each fifth of the run:", *map(round, medians))
    service, batch = count / seconds, count / (whole - start_up)
    print(f"files a second: service {service:.2f}, batch {batch:.2f} ({service / batch:.0%})")
    own, server, *workers = (1000 * each / count for each in used)
    print(f"CPU ms a request: clients {own:.1f}, server {server:.1f}, workers {sum(workers):.1f}")
    print(f"the batch took {whole:.1f} s, of which {start_up:.1f} s to start")


if __name__ == "__main__":
    main()
