"""A team in Python asks a real server's referee."""

import pytest

from omnipitch import Client, InputError, Play, RequestKind, serve
from support import run_omnipitch

LEAGUE_PROCEDURES = """
format = 1
duration = 20
[match]
rules = "ssl-b"
blue = "idle"
yellow = "remote"
change_keeper = true
timeouts = { count = 1, time = 300 }
substitutions = { count = 1, time = 20 }
times = { ready = 0.2, kickoff = 0.2, no_progress = 0.2 }
"""


def await_play(client, play):
    return next(seen for seen in client if seen.referee.play is play)


@pytest.mark.parametrize("attack_plus_x", [False, True])
def test_a_team_takes_its_one_timeout_and_changes_its_keeper_in_it(attack_plus_x, tmp_path):
    log = tmp_path / "match.log"
    with (
        serve(LEAGUE_PROCEDURES, record=log) as server,
        Client(server.address, attack_plus_x=attack_plus_x) as client,
    ):
        seen = await_play(client, Play.RUNNING)
        assert "only in a stoppage" in client.ask_referee("keeper", seen.own[2])
        assert client.ask_referee(RequestKind.TIMEOUT) is None

        seen = await_play(client, Play.TIMEOUT)
        assert seen.referee.team == seen.team
        assert client.ask_referee("keeper", seen.own[2]) is None
        assert client.ask_referee("end_timeout") is None
        assert client.ask_referee("timeout") == "yellow has no timeout left"

        after = client.observe()
        assert (after.tick, after.referee.play) == (seen.tick + 1, Play.STOP)
        assert after.referee.of(seen.team).keeper == 2
        assert after.referee.of(seen.team.opponent).keeper == 0
        result = server.stop()
    assert run_omnipitch("replay", log, "--verify")["hash"] == result["hash"]


def test_a_substitution_exchanges_the_named_robot_for_a_spare():
    with serve(LEAGUE_PROCEDURES) as server, Client(server.address) as client:
        assert client.ask_referee("substitution", client.observe().own[3].id) is None
        await_play(client, Play.HALT)
        seen = await_play(client, Play.STOP)
    assert [robot.number for robot in seen.own if robot.present] == [0, 1, 2, 4, 5, 6]


def test_an_observation_that_comes_before_the_answer_is_kept():
    with serve(LEAGUE_PROCEDURES) as server, Client(server.address) as client:
        ticks = []
        for _ in range(20):
            assert client.ask_referee("end_timeout") is None
            ticks.append(client.observe().tick)
            client.send(None)
    assert ticks == list(range(20))


def test_a_request_after_the_end_is_refused_and_the_result_still_arrives():
    with serve(LEAGUE_PROCEDURES, duration=0.1) as server, Client(server.address) as client:
        for _ in range(6):
            client.observe()
            client.send(None)
        result = server.wait()
        assert client.ask_referee("timeout") == "the server has closed the connection"
        assert client.observe() is None
        assert client.result == result


def test_a_refusal_names_the_key_that_the_rules_lack():
    with serve("ssl-b", blue="remote") as server, Client(server.address) as client:
        assert "cards.chosen_by" in client.ask_referee("take_off", client.observe().own[1])
        assert client.ask_referee("keeper") == "that request needs a robot"


def test_a_wrong_request_robot_or_seat_raises():
    with serve(LEAGUE_PROCEDURES) as server, Client(server.address) as client:
        with pytest.raises(InputError, match="no request 'break'; expected one of timeout, end_"):
            client.ask_referee("break")
        with pytest.raises(InputError, match="none of this seat's ids"):
            client.ask_referee("keeper", client.observe().opponents[0])
    with (
        serve("crossing", planner="remote") as server,
        Client(server.address) as client,
        pytest.raises(InputError, match="only a team"),
    ):
        client.ask_referee("timeout")
