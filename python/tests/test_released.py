"""The files of tests/released, which are never written anew."""

import json
import shutil
import struct

import pytest

import omnipitch
from omnipitch import messages
from support import ROOT, Event

RELEASED = ROOT / "tests" / "released"


def test_a_released_tournament_resumes_from_its_store_without_a_new_game(tmp_path):
    old = RELEASED / "0.1.0"
    event = Event(tmp_path, (old / "tournament.toml").read_text())
    shutil.copy(old / "rules.toml", tmp_path)
    event.out.mkdir()
    shutil.copy(old / "results.sqlite", event.out)
    games = event.query("SELECT * FROM games")

    event.run()

    assert event.query("SELECT * FROM games") == games
    before = json.loads((old / "standings.json").read_text())
    for old_row, row in zip(before, event.standings, strict=True):
        assert {key: row[key] for key in old_row} == pytest.approx(old_row)


def test_what_a_released_server_sent_is_still_read():
    stream = (RELEASED / "0.1.0" / "agent-received.frames").read_bytes()
    received = []
    while stream:
        end = 4 + struct.unpack_from("<I", stream)[0]
        received.append(messages.decode(stream[4:end]))
        stream = stream[end:]

    welcome, *turns, closing = received
    assert [body.name for body in welcome.world.bodies] == ["r0", "walker"]
    assert (welcome.world.map, welcome.world.models[0].footprint) == (None, [])
    assert welcome.own[0].task == messages.Task((0.5, 0), None, None, None, 0.05, 0.1)
    assert turns[6].scene.bodies[1].x == pytest.approx(-1 + 0.5 * 0.1)
    assert json.loads(closing.result)["ticks"] == 12


def test_a_log_of_format_2_loads():
    log = omnipitch.load_log(RELEASED / "format-2.log")

    assert log.world.map.to_array().tolist()[1] == [0, 0, 0, 0, 1, 0]
    assert log.world.spec_of(0).footprint[0] == (0.21, 0.165)
    assert (log.world.bodies[0].sees, log.world.bodies[1].comes_and_goes) == ("lidar", True)
    assert log.present[[6, 18, 30], 1].tolist() == [False, True, False]
