"""A game before and after it is played."""

import hashlib
from dataclasses import dataclass
from typing import Any

FORFEIT_GOALS = 10  # as in the Small Size League; so it never pays to crash when behind


@dataclass(frozen=True)
class Fixture:
    id: str  # safe as a file's name
    stage: str  # for people, such as "Group A, round 2"
    entrants: tuple[int, ...]  # blue and yellow, or the one planner
    seed: int
    scenario_index: int = 0  # in `Tournament.scenarios`
    decider: bool = False  # a draw goes on to extra time and a shoot-out


def seed_for(tournament_seed: int, fixture_id: str) -> int:
    digest = hashlib.sha256(f"{tournament_seed}/{fixture_id}".encode()).digest()
    return int.from_bytes(digest[:4], "little")


@dataclass(frozen=True)
class Outcome:
    """Its lists are in the order of `Fixture.entrants`."""

    result: dict[str, Any]  # the server's; empty where it refused to start
    forfeits: list[str | None]  # the reasons
    thinking: list[float | None]  # s; None for a built-in agent
    host: str


@dataclass(frozen=True)
class Game:
    """A match between two teams, or one planner's run."""

    fixture: Fixture
    outcome: Outcome

    @property
    def is_forfeited(self) -> bool:
        return any(self.outcome.forfeits)

    def forfeited(self, side: int) -> bool:
        return self.outcome.forfeits[side] is not None

    def goals(self, side: int) -> int:
        """Without those of a shoot-out."""
        if self.is_forfeited:
            return 0 if self.forfeited(side) else FORFEIT_GOALS
        goals: int = self.outcome.result["score"][("blue", "yellow")[side]]
        return goals - self.shootout_goals(side)

    def shootout_goals(self, side: int) -> int:
        return 0 if self.is_forfeited else int(self.statistics(side)["shootout_goals"])

    def statistics(self, side: int) -> dict[str, float]:
        figures: dict[str, float] = self.outcome.result["statistics"][("blue", "yellow")[side]]
        return figures

    def result_for(self, side: int) -> str:
        """Won, drawn or lost. A planner draws when its robots arrive after a collision."""
        if self.forfeited(side):
            return "lost"
        if len(self.fixture.entrants) == 1:
            return "lost" if self.arrived_at is None else "drawn" if self.collisions else "won"
        own, other = ((self.goals(s), self.shootout_goals(s)) for s in (side, 1 - side))
        return "drawn" if own == other else "won" if own > other else "lost"

    @property
    def arrived_at(self) -> float | None:
        """When the last robot with a task arrived, in s."""
        times = [robot["arrived_at"] for robot in self._tasked_robots()]
        return None if self.is_forfeited or None in times else float(max(times))

    @property
    def collisions(self) -> int:
        return sum(robot["collisions"] for robot in self._tasked_robots())

    def _tasked_robots(self) -> list[dict[str, Any]]:
        return [robot for robot in self.outcome.result.get("robots", []) if robot["has_task"]]
