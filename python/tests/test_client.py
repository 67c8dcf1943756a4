"""The client against a real server."""

import dataclasses
import math
import os
import runpy
import socket
import subprocess
import sys

import numpy as np
import pytest

import omnipitch
from omnipitch import Client, Command, InputError, ProtocolError, Vec2, messages, serve
from omnipitch.program import find_program
from omnipitch.wire.log_records import read_records
from support import EXAMPLES, ROOT, run_omnipitch

IDEAL_ROBOT = """
format = 1
duration = 1.0
[[robot]]
name = "r0"
model = "ideal"
planner = "remote"
position = [0, 0]
heading = 1.5707963267948966
goal = [3, 2]
params = { gain = 2, style = "bold" }
[[obstacle]]
name = "post"
radius = 0.2
position = [-2, -2]
velocity = [0, 0.5]
"""


def control(server, *words):
    command = [find_program(), "control", "--connect", server.address, *words]
    subprocess.run(command, check=True, capture_output=True)


def test_an_observation_tells_what_the_scenario_says():
    with serve(IDEAL_ROBOT) as server, Client(server.address) as client:
        seen = next(seen for seen in client if seen.tick == 30)

    assert (seen.time, seen.me.name, seen.me.goal, seen.me.target) == (0.5, "r0", (3, 2), None)
    assert seen.briefing.params == {"gain": 2.0, "style": "bold"}
    assert (seen.ball, seen.referee, seen.opponents) == (None, None, [])
    [post] = seen.obstacles
    assert (post.name, post.kind, post.radius) == ("post", "obstacle", 0.2)
    assert post.position == pytest.approx((-2, -1.75))
    assert post.velocity == pytest.approx((0, 0.5))


def test_a_hidden_ball_is_marked_and_stays_at_the_front_that_feels_it():
    scenario = """
    format = 1
    duration = 3.0
    sensing = { mode = "camera", realism = "measured" }
    ball = { position = [3.3, 0] }
    robot = [{ planner = "remote", position = [3, 0] }]
    """
    looks = []

    def dribble_away_from_the_camera(seen):
        looks.append(seen)
        return Command((0.3, 0), dribbler=1)

    with serve(scenario) as server:
        omnipitch.play(dribble_away_from_the_camera, server.address)

    first, last = looks[0], looks[-1]
    assert first.world.camera.occlusion
    assert first.ball_unseen_for == 0
    assert last.me.ball_sensor
    assert last.ball_unseen_for > 2
    assert last.ball.position == pytest.approx(last.me.position + Vec2(0.093, 0), abs=0.003)


@pytest.mark.parametrize(
    ("answer", "end"),
    [
        (Command((1, 0.5)), (1, 0.5)),
        ([Command(np.array([1, 0], np.float32), local=True)], (0, 1)),
        ({0: Command(Vec2(-1, 0))}, (-1, 0)),
        (None, (0, 0)),
    ],
)
def test_a_command_held_for_a_second_moves_the_robot_by_its_velocity(answer, end):
    with serve(IDEAL_ROBOT) as server:
        result = omnipitch.play(lambda _: answer, server.address)
        assert server.wait() == result
    assert result["robots"][0]["position"] == pytest.approx(end, abs=1e-4)


def test_wheel_speeds_drive_a_differential_robot_forwards():
    with serve(IDEAL_ROBOT.replace("ideal", "robocar")) as server:
        result = omnipitch.play(lambda _: Command(wheels=[0.2, 0.2]), server.address)
    x, y = result["robots"][0]["position"]
    assert abs(x) < 1e-3
    assert 0.1 < y <= 0.2


@pytest.mark.parametrize(
    ("answer", "complaint"),
    [
        ((1.0, 0.0), "expected an omnipitch.Command"),
        ([Command(), Command()], "expected 1 commands"),
        ({1: Command()}, "none of this seat's ids"),
        (Command((1, 2, 3)), "two of them as its velocity"),
        (Command(wheels=[0] * 5), "at most 4"),
    ],
)
def test_a_wrong_answer_is_explained(answer, complaint):
    with serve(IDEAL_ROBOT) as server, pytest.raises(InputError, match=complaint):
        omnipitch.play(lambda _: answer, server.address)


def test_the_servers_objection_to_a_value_is_a_warning():
    with serve(IDEAL_ROBOT) as server, pytest.warns(UserWarning, match="not finite"):
        assert omnipitch.play(lambda _: Command((math.nan, 0)), server.address)["finished"]


def test_yellow_can_see_command_and_draw_as_if_it_were_blue(tmp_path):
    seen_by = {}

    def run_forwards(seen):
        seen_by[seen.tick] = seen
        seen.draw("plan").text((1, 0.5), "forwards", "#10203040")
        return [Command((1, 0)) for _ in seen.own]

    log = tmp_path / "run.log"
    options = {"duration": 0.2, "record": log, "flags": ["--drawings"]}
    with serve("lab", blue="idle", yellow="remote", **options) as server:
        omnipitch.play(run_forwards, server.address, attack_plus_x=True)

    first, truth = seen_by[0], omnipitch.load_log(log)
    keeper = first.own[0]
    assert (first.team, keeper.name, keeper.team, keeper.heading) == ("blue", "yellow0", "blue", 0)
    assert keeper.position == pytest.approx(-truth.position[0, keeper.id])
    assert [body.name for body in first.opponents] == ["blue0", "blue1", "blue2"]
    assert truth.velocity[-1, keeper.id, 0] < 0 < seen_by[11].own[0].velocity.x
    assert first.layers["plan"].shapes[0].points == [(-1, -0.5)]
    assert any(b"forwards" in record.data for record in read_records(log))

    told = messages.decode(first.message).referee
    assert first.referee.next_team == told.next_team.opponent != "neither"


def test_a_wrong_colour_is_refused_even_when_nobody_watches():
    with serve(IDEAL_ROBOT) as server, pytest.raises(InputError, match="no colour"):
        omnipitch.play(lambda seen: seen.draw("x").disc((0, 0), 1, "mauve"), server.address)


def test_the_environment_gives_the_address_the_seat_and_the_token(monkeypatch):
    with serve("lab", blue="remote", yellow="remote", flags=["--token=yellow=secret"]) as server:
        monkeypatch.setenv("OMNIPITCH_ADDRESS", server.address)
        monkeypatch.setenv("OMNIPITCH_TEAM", "yellow")
        with pytest.raises(ProtocolError, match="missing token"):
            Client()
        monkeypatch.setenv("OMNIPITCH_TOKEN", "secret")
        with Client() as client:
            assert client.briefing.team == "yellow"


def test_in_real_time_a_slow_agent_gets_the_newest_observation():
    with (
        serve(IDEAL_ROBOT, speed=1, flags=["--paused"]) as server,
        Client(server.address) as client,
    ):
        assert client.observe().tick == 0
        control(server, "step", "5")
        assert client.observe().tick >= 4


def test_a_reset_brings_a_new_briefing():
    with serve(IDEAL_ROBOT) as server, Client(server.address) as client:
        before = next(seen for seen in client if seen.tick == 3)
        control(server, "reset")
        after = client.observe()
    assert after.tick == 0
    assert after.briefing is not before.briefing


def test_a_missing_server_and_a_vanished_one_are_errors():
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        with pytest.raises(ConnectionError, match="Is 'omnipitch serve' running"):
            Client(f"127.0.0.1:{reserved.getsockname()[1]}", patience=0)

    with serve(IDEAL_ROBOT) as server, Client(server.address) as client:
        server._process.kill()
        with pytest.raises(omnipitch.ConnectionLostError):
            list(client)


def test_serve_passes_on_what_is_wrong_with_a_scenario():
    with pytest.raises(InputError, match="ssl-b"):
        serve("ssl-bb")


def test_serve_gives_the_result_of_run_and_can_be_stopped():
    with serve("crossing", seed=4, duration=1) as server:
        assert server.wait() == run_omnipitch("run", "crossing", "--seed=4", "--duration=1")
    with serve(IDEAL_ROBOT) as server:
        assert not server.stop()["finished"]


def test_the_example_planner_arrives_with_nothing_but_the_standard_library():
    with serve("dpl-moving", planner="remote") as server:
        settings = {"PYTHONPATH": str(ROOT / "python"), "OMNIPITCH_ADDRESS": server.address}
        command = [sys.executable, "-S", EXAMPLES / "planner.py"]
        subprocess.run(command, env=os.environ | settings, check=True)
        [robot] = server.wait()["robots"]
    assert robot["arrived_at"] is not None
    assert robot["collisions"] == 0


@pytest.mark.parametrize(("colour", "other"), [("blue", "yellow"), ("yellow", "blue")])
def test_the_example_team_scores_from_either_side(colour, other):
    team = runpy.run_path(str(EXAMPLES / "team.py"))["team"]
    with (
        serve("lab", duration=120, **{colour: "remote", other: "idle"}) as server,
        Client(server.address, attack_plus_x=True) as client,
    ):
        for seen in client:
            if seen.referee.blue.goals + seen.referee.yellow.goals > 0:
                break
            client.send(team(seen))
        assert server.stop()["score"] == {colour: 1, other: 0}


def test_the_example_team_reaches_a_ball_in_the_corner():
    team = runpy.run_path(str(EXAMPLES / "team.py"))["team"]
    corner = 'format = 1\nmatch.rules = "ssl-b"\nmatch.referee = false\nball.position = [4, 2.5]'
    states, speeds = [], []
    omnipitch.run("ssl-b", blue=lambda seen: states.append(seen.referee), duration=15)
    in_play = next(state for state in states if state.play == "running")

    def watched(seen):
        speeds.append(seen.ball.velocity.length)
        return team(dataclasses.replace(seen, referee=in_play))

    omnipitch.run(corner, blue=watched, yellow="idle", duration=10)
    assert max(speeds) > 3


def test_the_package_has_the_programs_version():
    printed = subprocess.check_output([find_program(), "--version"], text=True)
    assert omnipitch.__version__ in printed.split()
    assert f'version = "{omnipitch.__version__}"' in (ROOT / "pyproject.toml").read_text()


def test_vectors_add_scale_and_turn():
    assert (1, 1) + 2 * Vec2(1, 2) - (0, 1) == (3, 4)
    assert Vec2(3, 4).at_most(1) == pytest.approx((0.6, 0.8))
    assert Vec2(2, 0).rotated(math.pi / 2) == pytest.approx((0, 2))
    assert Vec2(1, 0).cross((0, 1)) == Vec2().unit().length == 1
