"""Schedules, tie-breaks and ratings, on made-up results."""

import collections
import itertools
import math
from pathlib import Path

import numpy as np
import pytest

from omnipitch.tournament.competition import ratings
from omnipitch.tournament.competition.ranking import rank_teams
from omnipitch.tournament.competition.schedule import make_plan
from omnipitch.tournament.competition.standings import make_standings
from omnipitch.tournament.model.definition import Entrant, Format, ResourceLimits, Tournament
from omnipitch.tournament.model.games import Fixture, Game, Outcome

CRASH = None


def tournament_of(count, schedule, games=1, **more):
    entrants = [Entrant(f"t{i}", "idle") for i in range(count)]
    return Tournament(
        "", Path(), 0, Format(schedule, games, **more), ResourceLimits(), entrants, [], False
    )


def game_of(fixture, goals, shootout=(0, 0)):
    colours = ("blue", "yellow")
    result = {
        "score": {c: (g or 0) + s for c, g, s in zip(colours, goals, shootout, strict=True)},
        "statistics": {c: {"shootout_goals": s} for c, s in zip(colours, shootout, strict=True)},
    }
    forfeits = ["crashed" if count is CRASH else None for count in goals]
    return Game(fixture, Outcome(result, forfeits, [None, None], ""))


def play_out(tournament, play):
    games = {}
    while waiting := [f for f in make_plan(tournament, games).fixtures if f.id not in games]:
        games[waiting[-1].id] = play(waiting[-1])
    plan = make_plan(tournament, games)
    assert plan.undecided_games == 0
    return plan, make_standings(tournament, plan, games)


def favourite_wins(fixture):
    blue, yellow = fixture.entrants
    return game_of(fixture, (1, 0) if blue < yellow else (0, 1))


@pytest.mark.parametrize("count", range(2, 10))
def test_a_round_robin_has_each_pair_on_each_side_once_and_nobody_twice_in_a_round(count):
    fixtures = make_plan(tournament_of(count, "round-robin", games=2), {}).fixtures
    assert sorted(f.entrants for f in fixtures) == list(itertools.permutations(range(count), 2))
    assert len({f.seed for f in fixtures}) == len({f.id for f in fixtures}) == len(fixtures)
    appearances = [(f.stage, entrant) for f in fixtures for entrant in f.entrants]
    assert len(set(appearances)) == len(appearances)

    as_blue = collections.Counter(f.entrants[0] for f in fixtures[: len(fixtures) // 2])
    assert all(abs(as_blue[entrant] - (count - 1) / 2) <= 0.5 for entrant in range(count))


@pytest.mark.parametrize("count", range(2, 18))
def test_a_knockout_of_any_size_brings_the_two_best_seeds_to_the_final(count):
    tournament = tournament_of(count, "knockout")
    first = make_plan(tournament, {})
    plan, standings = play_out(tournament, favourite_wins)
    assert len(first.fixtures) + first.undecided_games == len(plan.fixtures) == count - 1
    best = [(row["name"], row["reached"]) for row in standings[:2]]
    assert best == [("t0", "Winner"), ("t1", "Final")]
    byes = [tie.winner for tie in plan.rounds[0].ties if tie.note == "bye"]
    assert sorted(byes) == list(range(2 ** len(plan.rounds) - count))


@pytest.mark.parametrize(("count", "groups", "advance"), [(8, 2, 2), (10, 3, 2), (16, 4, 3)])
def test_the_best_of_each_group_advance_and_do_not_meet_again_at_once(count, groups, advance):
    tournament = tournament_of(count, "groups", groups=groups, advance=advance)
    plan, standings = play_out(tournament, favourite_wins)
    group_of = {member: group.name for group in plan.groups for member in group.members}
    pairs = [tie.sides for tie in plan.rounds[0].ties]

    assert {side for pair in pairs for side in pair} - {None} == set(range(groups * advance))
    assert all(group_of[one] != group_of.get(other) for one, other in pairs)
    assert standings[-1]["reached"] == "Groups"


def test_two_level_legs_get_a_decider_whose_shootout_counts_as_no_goals():
    def play(fixture):
        return game_of(fixture, (1, 1), (3, 4)) if fixture.decider else game_of(fixture, (2, 0))

    plan, [winner, _] = play_out(tournament_of(2, "knockout", games=2), play)
    assert [f.decider for f in plan.fixtures] == [False, False, True]
    assert (winner["name"], winner["goals_for"], winner["goals_against"]) == ("t1", 3, 3)


def test_a_tie_that_stays_level_goes_to_the_higher_seed():
    plan, standings = play_out(tournament_of(2, "knockout"), lambda f: game_of(f, (0, 0)))
    assert standings[0]["name"] == "t0"
    assert "higher seed" in plan.rounds[0].ties[0].note


def test_when_both_forfeit_neither_goes_on():
    def play(fixture):
        return game_of(fixture, (CRASH, CRASH) if 0 in fixture.entrants else (1, 0))

    plan, standings = play_out(tournament_of(4, "knockout"), play)
    assert (plan.rounds[1].ties[0].note, standings[0]["name"]) == ("bye", "t1")
    assert [(row["lost"], row["forfeits"]) for row in standings[2:]] == [(1, 1), (1, 1)]


@pytest.mark.parametrize(
    ("rule", "results", "order"),
    [
        ("points", [(0, 1, 0, 1), (0, 2, 9, 0), (1, 2, 0, 0)], [1, 0, 2]),
        ("forfeits", [(0, 1, 9, 0), (0, 2, CRASH, 0), (1, 2, 1, 0)], [1, 2, 0]),
        ("head to head", [(0, 1, 0, 1), (0, 2, 9, 0)], [1, 0, 2]),
        ("goal difference", [(0, 2, 5, 4), (1, 2, 2, 0)], [1, 0, 2]),
        ("goals", [(0, 2, 1, 0), (1, 2, 2, 1)], [1, 0, 2]),
        ("entry", [(1, 2, 1, 0), (0, 2, 1, 0)], [0, 1, 2]),
    ],
)
def test_each_tie_break_decides_where_those_before_it_do_not(rule, results, order):
    games = [game_of(Fixture("", "", (a, b), 0), goals) for a, b, *goals in results]
    assert [record.entrant for record in rank_teams(range(3), games)] == order, rule


def test_three_wins_in_four_are_worth_the_elo_gap_with_the_binomial_interval():
    games = 4000
    strong, weak = ratings.rate(2, [(0, 1, float(i % 4 != 0)) for i in range(games)])
    assert strong.value - weak.value == pytest.approx(400 * math.log10(3), abs=0.1)
    assert strong.value + weak.value == pytest.approx(3000)
    gap_error = 400 / math.log(10) / math.sqrt(games * 0.75 * 0.25)
    assert strong.high - strong.value == pytest.approx(1.96 * gap_error / 2, rel=1e-3)


def test_the_intervals_hold_the_true_rating_nineteen_times_in_twenty():
    random = np.random.default_rng(0)
    held = []
    for _ in range(150):
        truth = random.normal(0, 200, 8)
        truth += 1500 - truth.mean()
        games = [
            (a, b, float(random.random() < 1 / (1 + 10 ** ((truth[b] - truth[a]) / 400))))
            for a, b in list(itertools.permutations(range(8), 2)) * 2
        ]
        rated = ratings.rate(8, games)
        held += [low <= true <= high for true, (_, low, high) in zip(truth, rated, strict=True)]
    assert 0.93 < np.mean(held) < 0.98


def test_an_unbeaten_team_has_a_finite_rating():
    best, *_ = ratings.rate(3, [(0, 1, 1.0), (0, 2, 1.0), (1, 2, 1.0)] * 500)
    assert 2000 < best.value < best.high < 4000


def test_a_success_rate_has_wilsons_interval():
    assert ratings.share_of(0, 10) == pytest.approx((0, 0, 1.96**2 / (10 + 1.96**2)), abs=1e-4)
    assert ratings.share_of(50, 100) == pytest.approx((0.5, 0.4038, 0.5962), abs=1e-4)
