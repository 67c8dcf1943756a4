"""A seeded bracket, as far as the results so far decide it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from omnipitch.tournament.competition.ranking import tally
from omnipitch.tournament.model.games import Fixture, Game, seed_for

_ROUND_NAMES = {1: "Final", 2: "Semi-final", 4: "Quarter-final"}


@dataclass
class Tie:
    """Two places in the bracket, and the games between them."""

    sides: list[int | None]  # None is a bye, or not yet known
    fixtures: list[Fixture] = field(default_factory=list)
    is_decided: bool = False
    winner: int | None = None  # nobody where both have forfeited every game
    note: str = ""


@dataclass
class Round:
    name: str
    ties: list[Tie]


def first_round(seeded: Sequence[int], group_of: Mapping[int, int]) -> list[list[int | None]]:
    """The best meets the worst or has the bye, and the two best can meet only in the final.

    Two from the same group are parted, where an exchange of opponents does that.
    """
    ranks = [0]
    while len(ranks) < len(seeded):
        ranks = [rank for upper in ranks for rank in (upper, 2 * len(ranks) - 1 - upper)]
    places = [seeded[rank] if rank < len(seeded) else None for rank in ranks]
    pairs = [places[i : i + 2] for i in range(0, len(places), 2)]

    def clash(one: int | None, other: int | None) -> bool:
        groups = [group_of[side] for side in (one, other) if side is not None and side in group_of]
        return len(set(groups)) < len(groups)

    for pair in pairs:
        for other in pairs:
            swap_helps = not clash(pair[0], other[1]) and not clash(other[0], pair[1])
            if clash(*pair) and other[1] is not None and swap_helps:
                pair[1], other[1] = other[1], pair[1]
    return pairs


class Bracket:
    def __init__(
        self, seeded: Sequence[int], legs: int, seed: int, games: Mapping[str, Game]
    ) -> None:
        """`seeded` is best first, and `games` is all that have been played, by id."""
        self._seeded = seeded
        self._legs = legs
        self._seed = seed
        self._games = games

    def rounds(self, group_of: Mapping[int, int]) -> list[Round]:
        rounds: list[Round] = []
        ties = [Tie(pair) for pair in first_round(self._seeded, group_of)]
        known = [True] * len(ties)
        while ties:
            name = _ROUND_NAMES.get(len(ties), f"Round of {2 * len(ties)}")
            for number, tie in enumerate(ties):
                if known[number]:
                    self._schedule_tie(tie, f"knockout{len(rounds) + 1}-{number + 1}", name)
            rounds.append(Round(name, ties))
            feeders = list(zip(ties[::2], ties[1::2], strict=False))
            known = [upper.is_decided and lower.is_decided for upper, lower in feeders]
            ties = [Tie([upper.winner, lower.winner]) for upper, lower in feeders]
        return rounds

    def _schedule_tie(self, tie: Tie, key: str, stage: str) -> None:
        teams = sorted((side for side in tie.sides if side is not None), key=self._seeded.index)
        if len(teams) < 2:
            tie.is_decided, tie.winner, tie.note = True, teams[0] if teams else None, "bye"
            return

        def add_leg(decider: bool) -> None:
            leg = len(tie.fixtures)
            name = f"{key}-game{leg + 1}"
            sides = (teams[leg % 2], teams[1 - leg % 2])
            tie.fixtures.append(
                Fixture(name, stage, sides, seed_for(self._seed, name), decider=decider)
            )

        for _ in range(self._legs):
            add_leg(decider=self._legs == 1)
        while all(fixture.id in self._games for fixture in tie.fixtures) and not tie.is_decided:
            self._decide(tie, teams)
            if not tie.is_decided:
                add_leg(decider=True)

    def _decide(self, tie: Tie, teams: list[int]) -> None:
        """Leaves it open where it is level and has had no decider."""
        records = tally(teams, [self._games[fixture.id] for fixture in tie.fixtures]).values()
        merits = [(record.points, -record.forfeits, record.goal_difference) for record in records]
        if all(record.forfeits == record.played for record in records):
            tie.is_decided, tie.note = True, "both forfeited"
        elif merits[0] != merits[1]:
            tie.is_decided, tie.winner = True, teams[merits.index(max(merits))]
        elif tie.fixtures[-1].decider:
            tie.is_decided, tie.winner, tie.note = True, teams[0], "level: the higher seed goes on"
