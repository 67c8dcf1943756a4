"""Logs as arrays, against the trace that the server wrote in the same run."""

import csv
import subprocess

import numpy as np
import pytest

from omnipitch import InputError, load_log
from omnipitch.program import find_program
from support import run_omnipitch


@pytest.fixture(scope="module")
def recorded(tmp_path_factory):
    folder = tmp_path_factory.mktemp("log")
    files = [f"--record={folder}/run.log", f"--trace={folder}/run.csv"]
    result = run_omnipitch("run", "lab", "--yellow=idle", "--duration=30", "--seed=3", *files)
    return folder, result


def test_every_state_is_the_traces(recorded):
    folder, result = recorded
    log = load_log(folder / "run.log")
    with (folder / "run.csv").open() as file:
        rows = list(csv.DictReader(file))

    ticks = [round(float(row["t"]) * log.world.tick_rate) for row in rows]
    bodies = [log.id_of(row["name"]) for row in rows]
    states = np.dstack([log.position, log.heading, log.velocity, log.omega])
    columns = ("x", "y", "heading", "vx", "vy", "omega")
    traced = [[float(row[column]) for column in columns] for row in rows]
    np.testing.assert_allclose(states[ticks, bodies], traced, atol=1e-4)
    assert log.position.shape == (result["ticks"] + 1, 7, 2)
    assert (log.time[-1], log.seed, log.result) == (30, 3, result)


def test_events_and_commands_are_there(recorded):
    folder, result = recorded
    log = load_log(folder / "run.log")
    assert [event.type for event in log.events] == [event["type"] for event in result["events"]]
    assert log.events
    kicks = log.commands["kick_speed"].max(axis=0)
    assert kicks[:3].max() > 0
    assert not kicks[3:].any()


def test_a_log_cut_short_is_read_as_far_as_it_goes(recorded, tmp_path):
    whole = recorded[0] / "run.log"
    (tmp_path / "cut.log").write_bytes(whole.read_bytes()[: whole.stat().st_size // 2])
    with pytest.warns(UserWarning, match="cut short"):
        log = load_log(tmp_path / "cut.log")
    assert log.result is None
    assert 0 < log.time[-1] < 30
    np.testing.assert_array_equal(log.position, load_log(whole).position[: len(log.time)])


@pytest.mark.parametrize(
    ("spoil", "complaint"),
    [
        (lambda _: b"t,name,x,y\n0,ball,0,0\n", "not an omnipitch log"),
        (lambda log: log[:8] + b"\x09" + log[9:], "format 9"),
        (lambda log: log[:30], "before its first tick"),
        (lambda log: log[:100] + bytes(8) + log[108:], "is damaged"),
    ],
)
def test_what_is_no_whole_log_is_explained(recorded, tmp_path, spoil, complaint):
    (tmp_path / "bad.log").write_bytes(spoil((recorded[0] / "run.log").read_bytes()))
    with pytest.raises(InputError, match=complaint):
        load_log(tmp_path / "bad.log")


def test_a_log_converted_from_the_leagues_format_loads(tmp_path):
    ours, league, back = (tmp_path / name for name in ("ours.log", "league.log.gz", "back.log"))
    run_omnipitch("run", "ssl-b", "--duration=6", "--record", ours)
    for source, target in [(ours, league), (league, back)]:
        subprocess.run([find_program(), "convert", source, target], check=True)

    original, converted = load_log(ours), load_log(back)
    assert converted.result is None
    for name in ("ball", "yellow3"):
        path = converted.position[:, converted.id_of(name)]
        assert path == pytest.approx(original.position[:, original.id_of(name)], abs=1e-4)
