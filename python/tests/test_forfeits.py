"""Each way for an entrant to fail, and each way for the host to, with real processes."""

import dataclasses
import os
import signal
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from omnipitch.tournament.config.reader import load_tournament
from omnipitch.tournament.execution import local_game
from omnipitch.tournament.execution.forfeits import BusyHostError, SeatRecord, forfeit_reason
from omnipitch.tournament.execution.process import HostError, Usage
from omnipitch.tournament.model.definition import ResourceLimits
from omnipitch.tournament.model.games import Fixture, Game
from support import PATIENT, QUICK_MATCH, Event, entry, eventually, processes_in, python

SOUND = ["omnipitch", "agent", "--strategy", "idle"]


def player(at_each_tick):
    return python(f"import os, time, omnipitch\nfor seen in omnipitch.Client():\n  {at_each_tick}")


def job_for(folder, blue, yellow=SOUND, limits=PATIENT, **keys):
    teams = entry("Blue", command=blue, **keys) + entry("Yellow", command=yellow)
    event = load_tournament(Event(folder, QUICK_MATCH, limits, teams).file)
    fixture = Fixture("game", "", (0, 1), seed=0)
    return local_game.Job(
        fixture, tuple(event.entrants), event.scenarios[0], event.limits, folder, True
    )


def play(folder, *commands, **options):
    """As the runner does, which plays again where the machine was busy."""
    job = job_for(folder, *commands, **options)
    while True:
        try:
            played = local_game.play(job, folder)
        except BusyHostError:
            job = dataclasses.replace(job, replays=job.replays + 1)
        else:
            assert processes_in(folder) == []
            return Game(job.fixture, played.outcome), played.files


FAILURES = {
    "missing": (["./missing"], "", "could not be started: ./missing: No such file", ""),
    "broken": (python("import lost"), "", "status 1 before it joined", "No module named"),
    "silent": (["true"], "", "exited with status 0 before it joined", ""),
    "crash": (player("1 / (seen.tick - 7)"), "", "status 1 at tick 7", "ZeroDivisionError"),
    "killed": (player("seen.tick < 3 or os.kill(os.getpid(), 9)"), "", "(Killed) at tick 3", ""),
    "late": (["sh", "-c", "echo yawn; sleep 999"], "start_time = 1", "not join within 1 s", "yawn"),
    "hung": (
        player("if seen.tick == 5: print('stuck'); time.sleep(999)"),
        "turn_time = 0.5",
        "hung: no answer to tick 5 within 0.5 s",
        "stuck",
    ),
    "slow": (
        player("time.sleep(0.2)"),
        "reserve_time = 0.5\nthinking_time = 0.01",
        "ran out of thinking time",
        "",
    ),
    "greedy": (
        player("if seen.tick == 2: hoard = b'x' * 80_000_000; time.sleep(999)"),
        f"memory = 60\n{PATIENT}",
        "more than 60 MiB",
        "",
    ),
}


@pytest.mark.parametrize("failure", FAILURES)
def test_an_entrant_that_fails_forfeits_with_the_reason_and_its_output(tmp_path, failure):
    command, limits, reason, said = FAILURES[failure]
    game, files = play(tmp_path, command, limits=limits or PATIENT)
    assert reason in game.outcome.forfeits[0]
    assert game.outcome.forfeits[1] is None
    assert (game.result_for(0), game.result_for(1), game.goals(1)) == ("lost", "won", 10)
    assert said in files["blue.txt"].decode()


def test_two_that_fail_on_the_same_tick_both_lose_and_one_that_lasts_longer_wins(tmp_path):
    both, _ = play(tmp_path, ["false"], player("os._exit(3)"))
    assert (both.result_for(0), both.result_for(1)) == ("lost", "lost")
    one, _ = play(tmp_path, player("1 / (seen.tick - 5)"), player("1 / (seen.tick - 4)"))
    assert (one.result_for(0), one.result_for(1)) == ("won", "lost")


def test_a_token_opens_only_its_own_seat(tmp_path):
    game, files = play(tmp_path, [*SOUND, "--team", "yellow"])
    assert (game.result_for(0), game.result_for(1)) == ("lost", "won")
    assert b"wrong token" in files["blue.txt"]


def test_nothing_outlives_a_game_and_long_output_keeps_its_ends(tmp_path):
    daemon = "(setsid sh -c 'trap \"\" TERM; sleep 999' &)"
    script = f"{daemon}; echo first; yes | head -c 3000000; echo last; exec {' '.join(SOUND)}"
    game, files = play(tmp_path, ["sh", "-c", script])
    assert game.outcome.result["finished"]
    assert not game.is_forfeited
    assert files["blue.txt"].startswith(b"first\n")
    assert b"bytes left out" in files["blue.txt"]
    assert b"last\n" in files["blue.txt"]
    assert len(files["blue.txt"]) < 600_000


def test_a_wrapper_goes_before_the_command_and_shipped_files_get_a_folder_of_their_own(tmp_path):
    (tmp_path / "bot").mkdir()
    (tmp_path / "bot" / "run").write_text(f"#!/bin/sh\necho $BOX; ls; exec {' '.join(SOUND)}\n")
    (tmp_path / "bot" / "run").chmod(0o755)
    limits = f"{PATIENT}\nwrapper = ['env', 'BOX=inside']"
    game, files = play(tmp_path, ["bot/run"], limits=limits, files=["bot"])
    assert not game.is_forfeited
    assert files["blue.txt"].split()[:2] == [b"inside", b"bot"]
    assert b"event.toml" not in files["blue.txt"]


def test_a_missing_wrapper_or_folder_is_not_the_entrants_fault(tmp_path):
    with pytest.raises(HostError, match="cannot start the wrapper"):
        play(tmp_path, SOUND, limits="wrapper = ['no-such-sandbox']")
    with pytest.raises(HostError, match="has no folder"):
        local_game.play(
            dataclasses.replace(job_for(tmp_path, SOUND), folder=tmp_path / "far"), tmp_path
        )


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGTERM])
def test_a_server_that_dies_is_not_the_entrants_fault(tmp_path, number):
    job = job_for(tmp_path, player("open('playing', 'w').close(); time.sleep(999)"))
    with ThreadPoolExecutor() as threads:
        future = threads.submit(local_game.play, job, tmp_path)
        eventually((tmp_path / "playing").exists)
        [server] = [
            process
            for process in processes_in(tmp_path)
            if b"\0serve\0" in Path(f"/proc/{process}/cmdline").read_bytes()
        ]
        os.kill(server, number)
        with pytest.raises(HostError, match="the server"):
            future.result()
    assert processes_in(tmp_path) == []


def test_time_spent_waiting_for_a_core_is_not_charged():
    limits = ResourceLimits(reserve_time=1, thinking_time=0.01)

    def verdict(fault, used, queued, time_factor=1, is_final=False):
        seen = SeatRecord(fault, 100, used, 0.1, True, Usage(queued=queued), Usage())
        return forfeit_reason(seen, limits, time_factor, is_final)

    assert "thinking time" in verdict("over_budget", used=2, queued=0)
    with pytest.raises(BusyHostError):
        verdict("over_budget", used=2, queued=1)
    assert verdict(None, used=5, queued=4, time_factor=4) is None
    assert "thinking time" in verdict(None, used=5, queued=2, time_factor=4)
    assert "thinking time" in verdict(
        "over_budget", used=32, queued=31, time_factor=16, is_final=True
    )
