"""Adds up games, and puts entrants in order."""

import collections
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from omnipitch.tournament.model.games import Game

POINTS = {"won": 3, "drawn": 1, "lost": 0}


@dataclass
class Record:
    """How one entrant has done in some games."""

    entrant: int
    results: collections.Counter[str] = field(default_factory=collections.Counter)
    forfeits: int = 0
    goals_for: int = 0
    goals_against: int = 0
    collisions: int = 0
    arrival_times: list[float] = field(default_factory=list)  # s

    @property
    def played(self) -> int:
        return self.results.total()

    @property
    def points(self) -> int:
        return sum(POINTS[result] * count for result, count in self.results.items())

    @property
    def goal_difference(self) -> int:
        return self.goals_for - self.goals_against

    @property
    def mean_time(self) -> float | None:
        return sum(self.arrival_times) / len(self.arrival_times) if self.arrival_times else None

    def add(self, game: Game, side: int) -> None:
        self.results[game.result_for(side)] += 1
        self.forfeits += game.forfeited(side)
        if len(game.fixture.entrants) == 2:
            self.goals_for += game.goals(side)
            self.goals_against += game.goals(1 - side)
            return
        self.collisions += game.collisions
        if game.arrived_at is not None:
            self.arrival_times.append(game.arrived_at)


def tally(entrants: Iterable[int], games: Iterable[Game]) -> dict[int, Record]:
    """Of the games among `entrants`."""
    records = {entrant: Record(entrant) for entrant in entrants}
    for game in games:
        if all(entrant in records for entrant in game.fixture.entrants):
            for side, entrant in enumerate(game.fixture.entrants):
                records[entrant].add(game, side)
    return records


def rank_teams(entrants: Iterable[int], games: Sequence[Game]) -> list[Record]:
    """By points, fewer forfeits, points among those level so far, goal difference, goals, entry."""
    records = tally(entrants, games)
    level: dict[tuple[int, int], list[int]] = collections.defaultdict(list)
    for record in records.values():
        level[record.points, record.forfeits].append(record.entrant)
    head_to_head = {
        entrant: record.points
        for rivals in level.values()
        for entrant, record in tally(rivals, games).items()
    }
    return sorted(
        records.values(),
        key=lambda record: (
            -record.points,
            record.forfeits,
            -head_to_head[record.entrant],
            -record.goal_difference,
            -record.goals_for,
            record.entrant,
        ),
    )


def rank_planners(entrants: Iterable[int], games: Iterable[Game]) -> list[Record]:
    """By points, fewer forfeits, the mean time to arrive, fewer collisions, and order of entry."""
    return sorted(
        tally(entrants, games).values(),
        key=lambda record: (
            -record.points,
            record.forfeits,
            record.mean_time or 0.0,
            record.collisions,
            record.entrant,
        ),
    )
