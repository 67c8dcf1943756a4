"""Whom `serve --web` lets in, and what it tells them."""

import http.client
import json
import os
import socket
import subprocess
import sys
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from urllib.parse import urlsplit

import pytest
import websocket

from browsing import eventually_in, started
from omnipitch.program import find_program
from support import PATIENCE, eventually

FLAGS = ("--port=0", "--web=0")


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    tokens = ("--token=operator=boss", "--web-host=Pitch.test", "--web-host=https://hub.test:8443/")
    with started(folder, "serve", "lab", *FLAGS, *tokens, "--stay") as (url, _):
        yield urlsplit(url).netloc


def status_of(site, path="/", method="GET", **headers):
    with closing(http.client.HTTPConnection(site, timeout=PATIENCE)) as connection:
        connection.request(method, path, headers=headers)
        return connection.getresponse().status


def connect(site):
    address = urlsplit(f"//{site}")
    return socket.create_connection((address.hostname, address.port), PATIENCE)


def answer_to(site, request):
    with connect(site) as connection, connection.makefile("rb") as answer:
        connection.sendall(request)
        return answer.read()


def open_websocket(site, **options):
    return websocket.create_connection(
        f"ws://{site}/live", PATIENCE, http_no_proxy=["*"], **options
    )


def watch(site, drawings=False, token="", **options):
    connection = open_websocket(site, **options)
    connection.send(json.dumps({"drawings": drawings, "token": token}))
    return closing(connection)


def next_update(connection):
    while isinstance(message := connection.recv(), bytes) or "poses" not in json.loads(message):
        pass
    return json.loads(message)


def test_it_listens_on_loopback(site):
    assert site.startswith("127.0.0.1:")


@pytest.mark.parametrize(
    ("host", "status"),
    [
        *((host, 200) for host in ("localhost:9", "LOCALHOST", "[::1]:80", "pitch.test:8080")),
        *((host, 403) for host in ("other.test", "localhost.other.test", "127.0.0.1.other.test")),
        *((host, 403) for host in ("", "192.0.2.1", "localhost:80@other.test")),
    ],
)
def test_the_host_must_be_this_machine(site, host, status):
    assert status_of(site, Host=host) == status


@pytest.mark.parametrize(
    "origin", ["http://other.test", "null", "http://127.0.0.1:9", "http://pitch.test.other.test"]
)
def test_another_sites_page_cannot_watch(site, origin):
    with pytest.raises(websocket.WebSocketBadStatusException, match="403"):
        watch(site, origin=origin)


@pytest.mark.parametrize(
    ("host", "origin"),
    [
        ("localhost:9", "http://localhost:9"),  # through a tunnel
        ("127.0.0.1:8080", "https://pitch.test"),  # a proxy that replaces the host
        ("hub.test", "https://hub.test:8443"),  # one that leaves out the port
    ],
)
def test_a_tunnel_or_a_named_proxy_can_watch(site, host, origin):
    with watch(site, host=host, origin=origin, header=["X-Forwarded-For: 192.0.2.1"]) as browser:
        assert next_update(browser)["poses"]


def test_head_gives_the_headers_of_get(site):
    headers, page = answer_to(site, b"GET / HTTP/1.0\r\n\r\n").split(b"\r\n\r\n", 1)
    assert b"200 OK" in headers
    assert b"Content-Length: %d" % len(page) in headers
    assert answer_to(site, b"HEAD / HTTP/1.0\r\n\r\n") == headers + b"\r\n\r\n"


@pytest.mark.parametrize(
    ("start", "rest", "status"),
    [
        pytest.param(b"GET /", b"Cookie: %s\r\n\r\n" % (b"x" * 30_000), 200, id="cookies"),
        pytest.param(b"GET /", b"Cookie: %s\r\n\r\n" % (b"x" * 40_000), 431, id="huge header"),
        pytest.param(b"GET /" + b"x" * 40_000, b"\r\n", 431, id="huge path"),
        pytest.param(b"POST /", b"Content-Length: 99999999999\r\n\r\nmore", 405, id="body"),
        pytest.param(b"GET /", b"no colon\r\n\r\n", 400, id="bad header"),
        pytest.param(b"\x16\x03\x01\x02\x00", b"\r\n", 400, id="TLS"),
    ],
)
def test_an_odd_request_is_answered(site, start, rest, status):
    answer = answer_to(site, start + b" HTTP/1.1\r\nHost: localhost\r\n" + rest)
    assert answer.startswith(b"HTTP/1.1 %d" % status)


def assert_flood_is_ended(connection, piece):
    """Far more than the system's buffers hold."""
    with pytest.raises(ConnectionError):
        connection.sendall(piece * (50_000_000 // len(piece)))


def test_an_endless_body_is_cut_off(site):
    with connect(site) as connection:
        connection.sendall(
            b"GET / HTTP/1.1\r\nHost: localhost\r\nTransfer-Encoding: chunked\r\n\r\n"
        )
        assert_flood_is_ended(connection, b"1\r\nx\r\n")


@pytest.mark.parametrize("kind", ["PING", "PONG", "CONT"])
def test_a_flood_of_pings_or_of_empty_fragments_is_cut_off(site, kind):
    def frame(name):
        opcode = getattr(websocket.ABNF, f"OPCODE_{name}")
        return websocket.ABNF.create_frame("", opcode, fin=name in {"PING", "PONG"}).format()

    with watch(site) as other, watch(site) as flooder:
        next_update(flooder)
        flooder.sock.sendall(frame("TEXT"))
        assert_flood_is_ended(flooder.sock, frame(kind))
        assert next_update(other)["clock"] == "running"


def test_a_request_may_come_in_fragments_and_a_ping_is_answered(site):
    with closing(open_websocket(site)) as browser:
        kinds = websocket.ABNF
        browser.send_frame(kinds.create_frame('{"drawings": false,', kinds.OPCODE_TEXT, fin=0))
        browser.send_frame(kinds.create_frame('"token": ""}', kinds.OPCODE_CONT))
        assert next_update(browser)["poses"]
        browser.ping("still there?")
        eventually(lambda: browser.recv_data(True) == (kinds.OPCODE_PONG, b"still there?"))


def test_idle_connections_keep_no_browser_out_and_are_closed(site):
    with ExitStack() as stack:
        idle = [stack.enter_context(connect(site)) for _ in range(300)]
        with watch(site) as browser:
            assert next_update(browser)["poses"]
        assert {connection.recv(1) for connection in idle} == {b""}


def test_a_browser_too_many_is_told_so_until_one_leaves(tmp_path):
    with started(tmp_path, "serve", "lab", "--paused", *FLAGS) as (url, _), ExitStack() as stack:
        site = urlsplit(url).netloc
        browsers = [stack.enter_context(watch(site)) for _ in range(256)]
        for browser in browsers:
            next_update(browser)
        with pytest.raises(websocket.WebSocketBadStatusException, match="503"):
            watch(site)
        assert status_of(site) == 200

        def can_watch():
            with suppress(websocket.WebSocketBadStatusException), watch(site) as browser:
                return next_update(browser)

        browsers[0].close()
        eventually(can_watch)


def test_there_is_only_the_page(site):
    assert status_of(site, "/?from=mail") == 200
    assert status_of(site, "/../README.md") == 404
    assert status_of(site, "/live") == 400
    assert status_of(site, method="POST") == 405


@pytest.mark.parametrize("message", ["", "[]", '{"drawings": 1, "token": ""}', "x" * 5000])
def test_a_bad_request_ends_only_that_connection(site, message):
    with watch(site) as other:
        connection = open_websocket(site)
        connection.send(message)
        with connection.sock, pytest.raises((websocket.WebSocketException, ConnectionError)):
            connection.recv_data_frame(), connection.recv_data_frame()
        assert next_update(other)["clock"] == "running"


def test_drawings_need_a_token_where_the_server_has_them(site):
    with (
        watch(site, drawings=True, token="boss") as operator,
        watch(site, drawings=True, token="wrong") as stranger,
        watch(site, drawings=True) as guest,
    ):
        drawn = []
        while len(drawn) < 20:
            update = next_update(operator)
            drawn += [update["time"]] if update["layers"] else []
        for connection in (stranger, guest):
            while (update := next_update(connection))["time"] < drawn[-1]:
                assert update["layers"] == {}


def test_a_browser_that_does_not_read_is_dropped_and_the_others_go_on(tmp_path):
    row = "[[obstacle]]\nradius = 0.01\nposition = [{}, {}]\n"
    places = (row.format(i % 40 / 10 - 2, i // 40 / 10) for i in range(400))
    (tmp_path / "many.toml").write_text("format = 1\n" + "".join(places))
    with started(tmp_path, "serve", tmp_path / "many.toml", *FLAGS) as (url, notes):
        site = urlsplit(url).netloc
        small_buffer = [(socket.SOL_SOCKET, socket.SO_RCVBUF, 2048)]
        with watch(site, sockopt=small_buffer) as stuck, watch(site) as reader:
            times = []
            while "dropped" not in notes.read_text():
                times.append(next_update(reader)["time"])
            dropped = eventually_in(notes, r"dropped the browser at \S+:(\d+): it reads too slowly")
            assert int(dropped) == stuck.sock.getsockname()[1]
            assert times[0] < times[-1] < next_update(reader)["time"]


def visit_from_the_network(folder, listen, host):
    """Runs in a network namespace, where this machine has the address `host`."""
    scenario = Path(folder, "blind.toml")
    scenario.write_text(
        "format = 1\n[[robot]]\nname = 'blind'\nmodel = 'jackal'\nsees = 'lidar'\n"
        "planner = 'remote'\nposition = [0, 0]\n"
    )
    with started(Path(folder), "serve", scenario, f"--listen={listen}", *FLAGS) as (url, notes):
        site = f"{host}:{urlsplit(url).port}"
        assert status_of(site) == 200
        assert status_of(site, Host=socket.gethostname()) == 200
        assert status_of(site, Host="other.test") == 403

        for token in ("", eventually_in(notes, r"token for blind: (\w+)\n")):
            with watch(site, token=token) as stranger:
                assert "needs the spectator's" in json.loads(stranger.recv())["lost"]
        for name in ("spectator", "operator"):
            with watch(site, token=eventually_in(notes, rf"token for {name}: (\w+)\n")) as guest:
                assert next_update(guest)["poses"]


@pytest.mark.parametrize(
    ("listen", "host"), [("0.0.0.0", "10.0.0.1"), ("10.0.0.1", "10.0.0.1"), ("::", "[::1]")]
)
def test_beyond_loopback_a_run_with_a_lidar_seat_needs_a_token(tmp_path, listen, host):
    set_up = 'PATH=$PATH:/usr/sbin; ip link set lo up && ip address add 10.0.0.1/24 dev lo && "$@"'
    isolated = ["unshare", "--map-root-user", "--net", "sh", "-c", set_up, "sh"]
    probe = ["grep", "--quiet", ".", "/proc/net/if_inet6"] if ":" in listen else ["true"]
    if subprocess.run([*isolated, *probe], check=False).returncode != 0:
        pytest.skip("this machine cannot make such a network namespace")
    visit = f"import sys, {__name__}; {__name__}.visit_from_the_network(*sys.argv[1:])"
    subprocess.run(
        [*isolated, sys.executable, "-c", visit, tmp_path, listen, host],
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
        check=True,
    )


def test_a_port_that_is_taken_is_named(site):
    command = [find_program(), "serve", "lab", "--port=0", "--web", site.split(":")[1]]
    ended = subprocess.run(command, capture_output=True, text=True, check=False)
    assert ended.returncode == 1
    assert f"cannot listen for browsers on {site}" in ended.stderr
