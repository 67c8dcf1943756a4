"""Whom `serve --web` lets in, and what it tells them."""

import http.client
import json
import socket
import subprocess
from contextlib import closing
from urllib.parse import urlsplit

import pytest
import websocket

from browsing import eventually_in, started
from omnipitch.program import find_program
from support import PATIENCE

FLAGS = ("--port=0", "--web=0")


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    tokens = ("--token=operator=boss", "--web-host=Pitch.test", "--stay")
    with started(folder, "serve", "lab", *FLAGS, *tokens) as (url, _):
        yield urlsplit(url).netloc


def status_of(site, path="/", method="GET", **headers):
    with closing(http.client.HTTPConnection(site, timeout=PATIENCE)) as connection:
        connection.request(method, path, headers=headers)
        return connection.getresponse().status


def watch(site, drawings=False, token="", **options):
    connection = websocket.create_connection(
        f"ws://{site}/live", PATIENCE, http_no_proxy=["127.0.0.1"], **options
    )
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


@pytest.mark.parametrize("origin", ["http://other.test", "null", "http://127.0.0.1:9"])
def test_another_sites_page_cannot_watch(site, origin):
    with pytest.raises(websocket.WebSocketBadStatusException, match="403"):
        watch(site, origin=origin)


def test_there_is_only_the_page(site):
    assert status_of(site, "/?from=mail") == 200
    assert status_of(site, "/../README.md") == 404
    assert status_of(site, "/live") == 400
    assert status_of(site, method="POST") == 405


@pytest.mark.parametrize("message", ["", "[]", '{"drawings": 1, "token": ""}', "x" * 5000])
def test_a_bad_request_ends_only_that_connection(site, message):
    with watch(site) as other:
        connection = websocket.create_connection(f"ws://{site}/live", PATIENCE)
        connection.send(message)
        with closing(connection), pytest.raises((websocket.WebSocketException, ConnectionError)):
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


def test_a_port_that_is_taken_is_named(site):
    command = [find_program(), "serve", "lab", "--port=0", "--web", site.split(":")[1]]
    ended = subprocess.run(command, capture_output=True, text=True, check=False)
    assert ended.returncode == 1
    assert f"cannot listen for browsers on {site}" in ended.stderr
