"""Each way to load a scenario gives its warnings once, at the line of the call."""

import copy
import subprocess
import warnings
from contextlib import contextmanager

import gymnasium
import pytest

import omnipitch
from omnipitch import program
from omnipitch.envs import Reach, VectorEnv, soccer_v0

NOISY = 'format = 1\nduration = 0.2\n[sensing]\nmode = "camera"\nheading_noise = 2\n'
ROBOT = NOISY + "[[robot]]\nposition = [0, 0]\ngoal = [2, 0]\n"
MATCH = NOISY + '[match]\nrules = "lab"\nblue = "remote"\n'
DOUBT = ":5: sensing.heading_noise: .* degrees"


@contextmanager
def one_warning(pattern):
    with pytest.warns(omnipitch.InputWarning, match=pattern) as caught:
        yield caught
    assert [warning.filename for warning in caught] == [__file__]


def texts(caught):
    return [str(warning.message) for warning in caught]


def stand(_):
    return None


def test_a_run_and_its_log(tmp_path):
    with one_warning(DOUBT) as caught:
        result = omnipitch.run(ROBOT, record=tmp_path / "run.log")
    with one_warning(DOUBT):
        log = omnipitch.load_log(tmp_path / "run.log")
    assert texts(caught) == result["warnings"] == log.result["warnings"]


def test_a_comparison_of_planners(tmp_path):
    (tmp_path / "noisy.toml").write_text(ROBOT)
    with one_warning("noisy.toml" + DOUBT) as caught:
        found = omnipitch.compare(tmp_path / "noisy.toml", ["auto", stand], seeds=2, workers=1)
    assert found.warnings == texts(caught)


def test_a_comparison_of_teams(capfd):
    with one_warning(DOUBT) as caught:
        series = omnipitch.compare_teams("idle", "idle", MATCH, matches=2, workers=2)
    assert [result["warnings"] for result in series.results] == [texts(caught)] * 2
    assert capfd.readouterr().err == ""


def test_a_server_and_its_client_together():
    with one_warning(DOUBT) as caught, omnipitch.serve(ROBOT, planner="remote") as server:
        results = [omnipitch.play(stand, server.address), server.wait()]
    assert [result["warnings"] for result in results] == [texts(caught)] * 2


def test_the_client_of_anothers_server(tmp_path):
    (tmp_path / "noisy.toml").write_text(ROBOT)
    words = ["serve", tmp_path / "noisy.toml", "--port=0", "--lockstep", "--planner=remote"]
    with subprocess.Popen([program.find_program(), *words], stderr=subprocess.PIPE) as server:
        address = next(filter(None, (program.announced_address(x.decode()) for x in server.stderr)))
        with one_warning(DOUBT) as caught:
            result = omnipitch.play(stand, address)
    assert result["warnings"] == texts(caught)


@pytest.mark.parametrize(
    "make",
    [
        lambda: gymnasium.make("omnipitch/Reach-v0", scenario=ROBOT),
        lambda: gymnasium.make_vec("omnipitch/Reach-v0", 3, scenario=ROBOT),
        lambda: soccer_v0.parallel_env(scenario=MATCH),
        lambda: soccer_v0.vector_env(3, scenario=MATCH),
    ],
)
def test_an_environment_but_not_its_resets_or_copies(make):
    with one_warning(DOUBT) as caught:
        env = make()
        env.reset(seed=0)
        env.reset(seed=1)
        twin = copy.deepcopy(env)
    assert twin.worlds.result(0)["warnings"] == texts(caught)


def test_a_filter_makes_it_an_error_before_the_run(tmp_path):
    with warnings.catch_warnings():
        warnings.simplefilter("error", omnipitch.InputWarning)
        with pytest.raises(omnipitch.InputWarning):
            omnipitch.run(ROBOT, record=tmp_path / "run.log")
    assert not (tmp_path / "run.log").exists()


def reset_with(place):
    env = gymnasium.make("omnipitch/Reach-v0")
    env.reset(options={"places": {"r0": place}})


def steer_to(point):
    navigator = omnipitch.Navigator()
    omnipitch.run("trap", planner=lambda seen: navigator.steer(seen, point), duration=0.01)


@pytest.mark.parametrize(
    ("call", "doubt"),
    [
        (lambda: VectorEnv(Reach(obstacle_speed=50)), "^Reach: obstacle.*speed: .* centimetres"),
        (lambda: soccer_v0.parallel_env(half_time=60), "^Soccer: match.half_time: .*referee"),
        (lambda: soccer_v0.parallel_env(referee=True, max_seconds=9), "max_seconds has no effect"),
        (lambda: Reach(scenario="trap", obstacles=9), "obstacles has no effect"),
        (
            lambda: VectorEnv("Score", physics_ranges={"ball.rolling_decel": (25, 35)}),
            "rolling_decel.* centimetres",
        ),
        (lambda: reset_with((0, 0, 90)), "heading of 'r0' .* degrees"),
        (lambda: omnipitch.MoveRequest(facing=90), "facing: 90 rad .* degrees"),
        (lambda: steer_to((3000, 1000)), "destination is far outside .* mm"),
    ],
)
def test_an_argument_in_another_unit_or_without_effect(call, doubt):
    with one_warning(doubt):
        call()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "options", [{}, {"camera": True}, {"camera": True, "physics": "measured"}], ids=str
)
def test_the_tasks_own_scenes_get_none(options):
    for task in ("Reach", "Intercept", "Navigate", "Score", "Soccer"):
        VectorEnv(task, **options).reset(seed=0)
    VectorEnv("Soccer", referee=True, half_time=20, team_size=2, **options).reset(seed=0)
    VectorEnv("Soccer", rules="lab", team_size=1, yellow="chaser", **options).reset(seed=0)
