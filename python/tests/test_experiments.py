"""Python agents in the simulation's own process."""

import csv
import runpy
import subprocess
import threading

import pytest

import omnipitch
from omnipitch import Command, InputError
from omnipitch.program import find_program
from support import EXAMPLES, run_omnipitch

plan = runpy.run_path(str(EXAMPLES / "planner.py"))["plan"]
team = runpy.run_path(str(EXAMPLES / "team.py"))["team"]


class Stopwatch:
    """It drives for its first half second, so it shows whether its memory is its own."""

    def __init__(self):
        self.calls = 0

    def __call__(self, seen):
        self.calls += 1
        return Command((1.0 if self.calls <= 30 else 0.0, 0.0))


def test_without_a_python_agent_it_is_the_programs_run():
    assert omnipitch.run("crossing", planner="orca", seed=4) == run_omnipitch(
        "run", "crossing", "--planner", "orca", "--seed", 4
    )


@pytest.mark.parametrize("agent", [plan, Stopwatch])
def test_a_planner_plays_as_it_does_over_a_socket(tmp_path, agent):
    with omnipitch.serve("crossing", planner="remote", seed=1, duration=3) as server:
        expected = omnipitch.play(agent, server.address)

    result = omnipitch.run("crossing", planner=agent, seed=1, duration=3, record=tmp_path / "log")

    assert result["hash"] == expected["hash"]
    assert run_omnipitch("replay", tmp_path / "log", "--verify")["hash"] == expected["hash"]


def test_a_mirrored_team_plays_as_it_does_over_a_socket():
    with omnipitch.serve("ssl-b", yellow="remote", duration=5) as server:
        expected = omnipitch.play(team, server.address, attack_plus_x=True)

    result = omnipitch.run("ssl-b", yellow=team, attack_plus_x=True, duration=5)

    assert result["hash"] == expected["hash"]


def test_remote_fills_only_the_remote_seats_and_passes_on_their_params():
    scenario = """format = 1
        [[robot]]
        position = [-1.0, 0.0]
        [[robot]]
        name = "mine"
        position = [1.0, 0.0]
        planner = "remote"
        params = { mood = "calm" }"""
    met = set()

    def agent(seen):
        met.add((seen.me.name, seen.briefing.params["mood"]))

    omnipitch.run(scenario, remote=agent, duration=0.1)

    assert met == {("mine", "calm")}
    with pytest.raises(InputError, match="'mine' is remote"):
        omnipitch.run(scenario)


def test_an_agents_exception_reaches_the_caller_and_the_log_is_complete(tmp_path):
    def agent(seen):
        return Command((1 / (seen.tick - 20), 0))

    with pytest.raises(ZeroDivisionError):
        omnipitch.run("crossing", planner=agent, record=tmp_path / "log")

    assert omnipitch.load_log(tmp_path / "log").result["ticks"] == 20


def test_runs_on_threads_do_not_affect_each_other():
    hashes = []

    def work():
        hashes.append(omnipitch.run("crossing", planner=plan, duration=3)["hash"])

    work()
    threads = [threading.Thread(target=work) for _ in range(2)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()

    assert hashes == [hashes[0]] * 3


def test_compare_gives_the_programs_figures(tmp_path):
    flags = ["--planners", "auto", "--seeds", "3", "--plots", "0", "--out", tmp_path]
    subprocess.run([find_program(), "compare", "crossing", *flags], capture_output=True, check=True)
    with (tmp_path / "runs.csv").open() as file:
        expected = [float(row["path_length"]) for row in csv.DictReader(file)]

    planners = ["auto", omnipitch.Navigator().steer, plan]
    found = omnipitch.compare("crossing", planners, seeds=3, plots=1, out=tmp_path / "mine")

    def paths_of(planner):
        return [row["path_length"] for row in found.runs if row["planner"] == planner]

    assert paths_of("auto") == paths_of("steer") == expected != paths_of("plan")
    assert [row["planner"] for row in found.summary] == ["auto", "steer", "plan"]
    assert "steer" in str(found)
    assert "steer" in (tmp_path / "mine" / "crossing-0.svg").read_text()
    assert "crossing-worst-3.html" in (tmp_path / "mine" / "index.html").read_text()
    assert "<canvas" in (tmp_path / "mine" / "crossing-worst-3.html").read_text()


def test_compare_starts_each_run_afresh_with_any_number_of_workers():
    def paths_with(workers):
        found = omnipitch.compare("swap", {"Mine": Stopwatch}, seeds=2, duration=1, workers=workers)
        return [row["path_length"] for row in found.runs]

    assert paths_with(1) == paths_with(2)
    assert min(paths_with(1)) > 0.2


def test_compare_shows_a_planners_traceback():
    with pytest.raises(omnipitch.OmnipitchError, match=r"(?s)test_experiments.py.*ZeroDivision"):
        omnipitch.compare("crossing", [lambda seen: 1 / 0], seeds=1)


def test_teams_change_sides_and_are_scored_from_the_firsts():
    series = omnipitch.compare_teams("chaser", "idle", matches=2, seed=1, duration=30)

    assert (series.won, series.drawn, series.lost) == (2, 0, 0)
    assert series.results[0]["score"] == {"blue": 0, "yellow": series.scores[0][0]}


@pytest.mark.parametrize(
    ("mistake", "complaint"),
    [
        (lambda: omnipitch.run("crosing"), "crossing"),
        (lambda: omnipitch.run("crossing", seed=-1), "seed: expected"),
        (lambda: omnipitch.run("crossing", duration=float("nan")), "duration: expected"),
        (lambda: omnipitch.run("crossing", planner=3), "a function or a class"),
        (lambda: omnipitch.run("crossing", planner=lambda seen: (1, 0)), "omnipitch.Command"),
        (lambda: omnipitch.run("crossing", planner=lambda _: Command((1e999, 0))), "bad command"),
        (lambda: omnipitch.compare("crossing", "auto"), "a list of planners"),
        (lambda: omnipitch.compare("crossing", {"Auto": plan}), "already a planner named"),
        (lambda: omnipitch.compare("crossing", [plan], workers=0), "workers: expected"),
        (lambda: omnipitch.compare_teams(team, "idle", "crossing"), "match"),
    ],
)
def test_a_mistake_is_named(mistake, complaint):
    with pytest.raises(InputError, match=complaint):
        mistake()
