"""Who plays whom: a pure function of the tournament and of the results so far."""

import string
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from omnipitch.tournament.competition.knockout import Bracket, Round
from omnipitch.tournament.competition.ranking import Record, rank_teams
from omnipitch.tournament.model.definition import Tournament
from omnipitch.tournament.model.games import Fixture, Game, seed_for


@dataclass
class Group:
    """Entrants who all play each other, or the planners of a contest."""

    name: str  # empty where it is the whole tournament
    members: list[int]
    fixtures: list[Fixture]

    def ranked(self, games: Mapping[str, Game]) -> list[Record]:
        return rank_teams(self.members, [games[f.id] for f in self.fixtures if f.id in games])


@dataclass
class Plan:
    groups: list[Group] = field(default_factory=list)
    rounds: list[Round] = field(default_factory=list)
    undecided_games: int = 0  # games that will come, between entrants not yet known

    @property
    def fixtures(self) -> list[Fixture]:
        """All whose entrants are known, played or not."""
        ties = [tie for stage in self.rounds for tie in stage.ties]
        parts = [group.fixtures for group in self.groups] + [tie.fixtures for tie in ties]
        return [fixture for part in parts for fixture in part]


def make_plan(tournament: Tournament, games: Mapping[str, Game]) -> Plan:
    """`games` are those that have been played, by id."""
    everyone = list(range(len(tournament.entrants)))
    match tournament.format.schedule:
        case "contest":
            return Plan([Group("", everyone, list(_runs(tournament)))])
        case "round-robin":
            return Plan([_group(tournament, "", everyone)])
        case "knockout":
            return _add_knockout(Plan(), tournament, everyone, games)
        case _:
            return _groups_and_knockout(tournament, games)


def pairings(members: Sequence[int]) -> list[list[tuple[int, int]]]:
    """Rounds by the circle method. Each member is first in about half of its pairs."""
    turning = len(members) - 1 if len(members) % 2 == 0 else len(members)
    rounds = []
    for shift in range(turning):
        pairs = [((shift + i) % turning, (shift - i) % turning) for i in range(1, turning // 2 + 1)]
        if turning < len(members):
            pairs.append((shift, turning) if shift % 2 else (turning, shift))
        rounds.append([(members[first], members[second]) for first, second in pairs])
    return rounds


def _runs(tournament: Tournament) -> Iterator[Fixture]:
    """Every planner gets the same seeds."""
    for index, scenario in enumerate(tournament.scenarios):
        for seed in range(tournament.seed, tournament.seed + tournament.format.games):
            for planner in range(len(tournament.entrants)):
                name = f"scenario{index + 1}-seed{seed}-planner{planner + 1}"
                yield Fixture(name, scenario.name, (planner,), seed, scenario_index=index)


def _group(tournament: Tournament, name: str, members: list[int]) -> Group:
    fixtures = []
    rounds = pairings(members)
    for leg in range(tournament.format.games):
        for number, pairs in enumerate(rounds, start=leg * len(rounds) + 1):
            stage = f"{name}, round {number}" if name else f"Round {number}"
            for pair in pairs:
                key = f"{min(pair) + 1}v{max(pair) + 1}-game{leg + 1}"
                sides = pair[::-1] if leg % 2 else pair
                fixtures.append(Fixture(key, stage, sides, seed_for(tournament.seed, key)))
    return Group(name, members, fixtures)


def _groups_and_knockout(tournament: Tournament, games: Mapping[str, Game]) -> Plan:
    count, advance = tournament.format.groups, tournament.format.advance
    snake = [*range(count), *reversed(range(count))]
    plan = Plan()
    for index in range(count):
        members = [i for i in range(len(tournament.entrants)) if snake[i % len(snake)] == index]
        label = string.ascii_uppercase[index] if count <= len(string.ascii_uppercase) else index + 1
        plan.groups.append(_group(tournament, f"Group {label}", members))

    if any(fixture.id not in games for fixture in plan.fixtures):
        plan.undecided_games = (count * advance - 1) * tournament.format.legs
        return plan
    tables = [group.ranked(games) for group in plan.groups]
    seeded = [table[place].entrant for place in range(advance) for table in tables]
    return _add_knockout(plan, tournament, seeded, games)


def _add_knockout(
    plan: Plan, tournament: Tournament, seeded: list[int], games: Mapping[str, Game]
) -> Plan:
    legs = tournament.format.legs
    group_of = {member: i for i, group in enumerate(plan.groups) for member in group.members}
    plan.rounds = Bracket(seeded, legs, tournament.seed, games).rounds(group_of)
    ties = [tie for stage in plan.rounds for tie in stage.ties]
    plan.undecided_games = legs * sum(not tie.is_decided and not tie.fixtures for tie in ties)
    return plan
