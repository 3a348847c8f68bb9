"""The token, the queue and the workers' limits, on a server whose workers misbehave on request."""

import signal
import socket
from concurrent.futures import ThreadPoolExecutor, as_completed

import psutil
import pytest
from commands import PATIENCE, refnet, wait_until
from grobid_client.grobid_client import GrobidClient
from serving import TROUBLED, Server, refusal

from refnet.cli import main
from refnet.serve import server as serving

TOKEN = "sesame"
LIMITS = ("--queue", 1, "--max-memory", "50M", "--max-file-mb", 1)


@pytest.fixture(scope="module")
def trouble(tmp_path_factory):
    return tmp_path_factory.mktemp("trouble")


@pytest.fixture(scope="module")
def troubled(trouble):
    server = Server("--workers", 2, *LIMITS, command=TROUBLED, token=TOKEN, TROUBLE=str(trouble))
    yield server
    server.stop()


@pytest.fixture(scope="module")
def impatient(tmp_path_factory):
    """Only the tests of the time limit have one, so that a slow machine fails no other."""
    folder = tmp_path_factory.mktemp("impatient")
    server = Server("--workers", 1, "--timeout", 2, command=TROUBLED, TROUBLE=str(folder))
    yield server
    server.stop()


@pytest.fixture
def server(troubled, trouble):
    wait_until(lambda: troubled.get("/v1/health").json()["ready"] == 2)
    yield troubled
    for file in trouble.iterdir():
        file.unlink()


def test_the_token_guards_every_route_but_health(server):
    routes = [
        (method, path)
        for path, methods in server.get("/openapi.json").json()["paths"].items()
        for method in methods
    ]
    routes += [("GET", path) for path in ("/", "/docs", "/openapi.json", "/static/main.js")]
    routes += [("POST", "/internal/document"), ("GET", "/v1/health/../../docs")]
    for offered in ("", "Bearer wrong", f"Bearer {TOKEN}x", "Basic !"):
        headers = {"Authorization": offered}
        open_ = {p for m, p in routes if server.request(m, p, headers=headers).status_code != 401}
        assert open_ == {"/v1/health", "/api/isalive"}
    assert server.get("/").status_code == 200
    assert server.get("/", auth=("anyone", TOKEN)).status_code == 200


def test_grobids_client_takes_the_token_in_the_address(server, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    for url, status in ((server.url, 401), (server.url.replace("//", f"//me:{TOKEN}@"), 204)):
        client = GrobidClient(grobid_server=url)
        assert client.process_pdf("processReferences", b"fine")[1] == status


def test_a_hanging_document_stalls_no_one_else(server, trouble):
    with ThreadPoolExecutor() as threads:
        hanging = threads.submit(server.extract, b"hang", "slow.pdf")
        (sign,) = wait_until(lambda: list(trouble.iterdir()))
        assert server.extract(b"fine").status_code == 200
        assert not hanging.done()
        sign.unlink()
    assert hanging.result().status_code == 200


def test_a_hanging_document_is_ended_with_its_worker(impatient):
    (worker,) = psutil.Process(impatient.process.pid).children()
    answer = impatient.extract(b"hang", "slow.pdf")
    assert refusal(answer) == (504, "timeout")
    assert "slow.pdf: took over 2 s" in answer.text
    assert not worker.is_running()


def test_a_full_queue_says_busy(server, trouble):
    with ThreadPoolExecutor(4) as threads:
        hanging = [threads.submit(server.extract, b"hang") for _ in range(2)]
        wait_until(lambda: len(list(trouble.iterdir())) == 2)
        others = [threads.submit(server.extract, b"fine") for _ in range(2)]
        busy = next(as_completed(others)).result()
        assert refusal(busy) == (503, "busy")
        assert busy.headers["Retry-After"] == "5"
        assert server.references(b"fine").status_code == 503
        assert server.get("/api/isalive").text == "true"
        for sign in trouble.iterdir():
            sign.unlink()
    assert sorted(each.result().status_code for each in hanging + others) == [200, 200, 200, 503]


@pytest.mark.parametrize(
    ("order", "ours", "grobids"),
    [
        (b"scan", (422, "scan"), "[NO_BLOCKS] paper.pdf: is a scan"),
        (b"crash", (500, "crash"), "[BAD_INPUT_DATA] paper.pdf: the worker crashed"),
        (b"eat", (413, "memory"), "[TOO_MANY_TOKENS] paper.pdf: took over 50 MB"),
    ],
)
def test_a_bad_document_is_never_called_busy(server, order, ours, grobids):
    assert refusal(server.extract(order)) == ours
    answer = server.references(order)
    assert (answer.status_code, answer.text[: len(grobids)]) == (500, grobids)


def test_too_large_whether_or_not_the_length_is_announced(server):
    assert server.extract(b"x" * 1_000_000).status_code == 200
    request = server.build_request("POST", "/v1/extract", files={"file": b"x" * 3_000_000})
    headers = {"Content-Type": request.headers["Content-Type"]}
    for body in (request.read(), iter([request.read()])):
        answer = server.post("/v1/extract", content=body, headers=headers)
        assert refusal(answer) == (413, "upload_too_large")
        assert "over 1 MB" in answer.text


def test_an_upload_that_stops_gives_up_its_place(server, impatient):
    head = (
        f"POST /v1/parse HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer {TOKEN}\r\n"
        "Content-Type: application/json\r\nContent-Length: 99\r\n\r\n{"
    )
    address = server.base_url.host, server.base_url.port
    for _ in range(4):  # more than there are places
        with socket.create_connection(address) as leaving:
            leaving.sendall(head.encode())
    wait_until(lambda: server.extract(b"fine").status_code == 200)
    with socket.create_connection((address[0], impatient.base_url.port), PATIENCE) as stalling:
        stalling.sendall(head.encode())
        assert stalling.recv(12) == b"HTTP/1.1 408"


def test_health_says_no_while_the_workers_are_dead(server, trouble):
    (trouble / "broken").touch()
    for worker in psutil.Process(server.process.pid).children():
        worker.kill()
    wait_until(lambda: server.get("/v1/health").status_code == 503)
    alive = server.get("/api/isalive")
    assert (alive.status_code, alive.text) == (503, "false")
    assert refusal(server.extract(b"fine")) == (503, "unavailable")
    wait_until(lambda: "the model is damaged" in server.log)
    (trouble / "broken").unlink()
    wait_until(lambda: server.get("/v1/health").status_code == 200)
    assert server.extract(b"fine").status_code == 200


def test_ctrl_c_ends_the_server_and_its_workers(tmp_path):
    server = Server("--workers", 1, command=TROUBLED, TROUBLE=str(tmp_path))
    (worker,) = psutil.Process(server.process.pid).children()
    assert server.url.startswith("http://127.0.0.1:")
    assert server.get("/v1/health").status_code == 200
    server.process.send_signal(signal.SIGINT)
    assert server.process.wait(PATIENCE) == 130
    assert not worker.is_running()
    server.stop()


def test_a_port_in_use_is_one_line(server):
    done = refnet("serve", "--port", server.base_url.port)
    assert done.returncode == 1
    assert done.stderr.count("\n") == 1 and "choose another with --host or --port" in done.stderr


@pytest.mark.parametrize(
    ("host", "token", "warned"),
    [("0.0.0.0", "", True), ("0.0.0.0", TOKEN, False), ("127.0.0.1", "", False)],
)
def test_a_warning_beyond_loopback_without_a_token(host, token, warned, monkeypatch, capsys):
    for step in ("listen", "serve"):  # so that nothing is bound
        monkeypatch.setattr(serving, step, lambda *_: None)
    monkeypatch.setenv("REFNET_TOKEN", token)
    assert main(["serve", "--host", host]) == 0
    assert ("set REFNET_TOKEN" in capsys.readouterr().err) == warned
