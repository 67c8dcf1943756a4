"""Coaches in Python. The expected matches are those of the built-in C++ team `chaser`."""

import ast
import math
import runpy

import pytest

import omnipitch
from omnipitch import InputError, Vec2, soccer
from support import EXAMPLES, ROOT, run_omnipitch


def chase(game, squad):
    """The twin of agents/soccer/chaser.cpp."""
    first, piece = squad.first_to_ball, game.set_piece
    if squad.keeper and squad.keeper is not first:
        soccer.keep_goal(squad.keeper)
    if first and piece and game.is_our_placement:
        soccer.place_ball(first, piece.spot)
    elif first and piece and piece.ours and piece.kind == "penalty":
        soccer.take_penalty(first)
    elif first:
        soccer.kick_at(first, soccer.find_shot_window(first, game.focus, 0.0).target)

    ball, pitch, ranks = game.focus, game.pitch, len(squad.outfield)
    behind = (game.our_goal - ball).unit() * (0.14 * pitch.length)
    spread = min(0.7, math.pi / ranks)
    angle = -spread * (ranks - 1) / 2
    for player in squad.outfield:
        x, y = ball + behind.rotated(angle)
        angle += spread
        if player is not first:
            soccer.go_to(player, (clamp(x, pitch.length / 2), clamp(y, pitch.width / 2)))


def clamp(value, limit):
    return min(max(value, -limit), limit)


TWIN = soccer.team_coached_by(chase)
MATCH = 'format = 1\nphysics = "{}"\n[match]\nrules = "ssl-b"\nblue = "chaser"\nyellow = "chaser"\n'
PRACTICE = 'format = 1\n[match]\nrules = "ssl-b"\nreferee = false\nyellow = "idle"\n'


def practise(coach, seconds=0.1, **options):
    return omnipitch.run(PRACTICE, blue=soccer.team_coached_by(coach), duration=seconds, **options)


@pytest.mark.parametrize("physics", ["ideal", "measured"])
@pytest.mark.parametrize("colour", ["blue", "yellow"])
def test_a_coach_plays_the_same_match_as_its_twin_in_cpp(tmp_path, colour, physics):
    scenario = tmp_path / "match.toml"
    scenario.write_text(MATCH.format(physics))
    expected = run_omnipitch("run", scenario, "--seed", 3, "--duration", 30)

    result = omnipitch.run(scenario, seed=3, duration=30, **{colour: TWIN})

    assert expected["statistics"][colour]["shots"] > 0
    assert result["hash"] == expected["hash"]


@pytest.mark.parametrize("attack_plus_x", [False, True])
def test_it_plays_that_match_over_a_socket_too(attack_plus_x):
    expected = run_omnipitch("run", "ssl-b", "--yellow", "chaser", "--duration", 10)

    with omnipitch.serve("ssl-b", yellow="remote", duration=10) as server:
        result = omnipitch.play(TWIN, server.address, attack_plus_x=attack_plus_x)

    assert result["hash"] == expected["hash"]


def test_a_team_can_be_called_from_another_agent():
    def reluctant(seen):
        commands = TWIN(seen)
        return commands if seen.time > 100 else {}

    def hash_with(team):
        return omnipitch.run("ssl-b", yellow=team, duration=2)["hash"]

    assert hash_with(lambda seen: TWIN(seen)) == hash_with("chaser") != hash_with(reluctant)


def test_yellow_sees_itself_as_blue_and_attacks_plus_x():
    views = []

    def coach(game, squad):
        keeper = squad.keeper
        views.append((keeper.name, keeper.position, game.now.bodies[keeper.id], game.now.team))

    omnipitch.run("ssl-b", yellow=soccer.team_coached_by(coach), duration=2)

    name, position, body, team = views[-1]
    assert (name, team, body.team) == ("yellow0", "blue", "blue")
    assert position == body.position
    assert position.x < -3


def test_the_game_answers_as_the_geometry_says():
    def coach(game, squad):
        player, ball = squad.outfield[0], game.ball.position
        assert (game.their_goal, len(game.mates), len(game.opponents)) == ((4.5, 0), 6, 6)
        assert game.our_area.gap_to((-3.0, 0.0)) == pytest.approx(0.5)  # the area is 1 m deep
        assert game.rival in game.opponents
        assert squad.keeper.is_keeper
        assert not any([player.has_ball, player.holds_ball, game.barred, game.set_piece])
        assert player.may_play_ball
        assert player.rendezvous.point.distance(ball) < 0.2
        assert soccer.time_to_touch(player, ball, 0.5) < soccer.time_to_arrive(player, ball)
        blocked = soccer.pass_margin(game, ball, game.opponents[0].position)
        assert blocked < 0 < soccer.pass_margin(game, (-3, 2), (-3, 1))
        gentle = soccer.Kick((2, 0), "pass", arrival_speed=1.0)
        assert soccer.speed_of(game, ball, gentle) < soccer.speed_of(game, ball, (2, 0))
        assert soccer.travel_time(game, ball, gentle) > soccer.travel_time(game, ball, (2, 0))
        now = soccer.predict_shot_window(game, (3.5, 0.3), 0.0, 0.0)
        assert now.start.x == now.end.x == 4.5
        assert soccer.predict_shot_window(player, (3.5, 0.3), head_start=2.0).angle < now.angle

    assert practise(coach)["ticks"] == 6


def test_skills_and_controls_move_the_players(tmp_path):
    def coach(game, squad):
        carrier, walker, driver, turner, waiter = squad.outfield
        soccer.dribble_to(carrier, (-0.5, 2.0))
        walker.navigate(omnipitch.MoveRequest((-3.0, -2.5), max_speed=1.0))
        driver.drive((0.0, 0.0))
        driver.face(1.0)
        soccer.go_to(turner, (-3.0, 2.5), look_at=(-3.0, 0.0))
        soccer.receive(waiter, (-1.0, -2.5))

    practise(coach, seconds=8, record=tmp_path / "log")

    log = omnipitch.load_log(tmp_path / "log")
    _, _, walker, driver, turner, waiter = range(log.id_of("blue0"), log.id_of("blue5") + 1)
    end = log.position[-1]
    assert Vec2(*end[log.id_of("ball")]).distance((-0.5, 2.0)) < 0.3
    assert [*end[walker], *end[waiter]] == pytest.approx([-3, -2.5, -1, -2.5], abs=0.15)
    assert max(Vec2(*velocity).length for velocity in log.velocity[:, walker]) < 1.05
    assert log.heading[-1, [driver, turner]] == pytest.approx([1.0, -math.pi / 2], abs=0.05)


def test_a_class_is_made_anew_for_each_match():
    made = []

    class Counter:
        def __init__(self):
            self.calls = 0
            made.append(self)

        def __call__(self, game, squad):
            self.calls += 1

    practise(Counter)
    practise(Counter)

    assert [coach.calls for coach in made] == [6, 6]


def test_a_player_that_is_kept_after_its_match_gives_an_error():
    kept = []
    practise(lambda game, squad: kept.append(squad.keeper))

    assert len(set(kept)) == 1
    with pytest.raises(InputError, match="only while the coach is being called"):
        soccer.keep_goal(kept[0])


@pytest.mark.parametrize(
    ("coach", "complaint"),
    [
        (lambda game, squad: soccer.go_to(squad.keeper, (math.nan, 0)), "two finite numbers"),
        (lambda game, squad: soccer.go_to(squad.keeper, game.ball), "two finite numbers"),
        (lambda game, squad: soccer.intercept(game.rival), "one of the squad's players"),
        (lambda game, squad: soccer.intercept(None), "one of the squad's players"),
        (lambda game, squad: soccer.kick_at(squad.keeper, soccer.Kick((0, 0), "lob")), "'lob'"),
        (lambda game, squad: squad.keeper.navigate(omnipitch.MoveRequest(target=99)), "target"),
    ],
)
def test_a_mistake_is_named(coach, complaint):
    with pytest.raises(InputError, match=complaint):
        practise(coach)


def test_a_coach_is_no_planner():
    with pytest.raises(InputError, match="needs a whole team"):
        omnipitch.run("crossing", planner=TWIN)


def test_the_twenty_lines_of_the_readme_beat_chaser(capsys):
    text = (EXAMPLES / "coach.py").read_text()
    assert len(text.splitlines()) <= 20
    assert text in (ROOT / "README.md").read_text(encoding="utf-8")

    runpy.run_path(str(EXAMPLES / "coach.py"))

    score = ast.literal_eval(capsys.readouterr().out)
    assert score["blue"] > score["yellow"]
