"""All that a tournament file says, checked, and with the files that it names."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

COLOURS = ("blue", "yellow")  # in the order of `Fixture.entrants`


class ShippedFile(NamedTuple):
    content: bytes
    executable: bool


@dataclass(frozen=True)
class Entrant:
    """A built-in agent or a command."""

    name: str
    builtin: str | None = None
    params: dict[str, Any] = field(default_factory=dict)
    command: tuple[str, ...] = ()
    files: dict[str, ShippedFile] | None = None  # by path; with them it gets a folder of its own


@dataclass(frozen=True)
class ResourceLimits:
    """The limits on an entrant's program. Times are real seconds."""

    start_time: float = 30.0  # to join
    thinking_time: float = 0.02  # gained with each tick
    reserve_time: float = 10.0  # to begin with
    turn_time: float = 10.0  # for any one tick
    memory: float = 2048.0  # MiB
    wrapper: tuple[str, ...] = ()


@dataclass(frozen=True)
class PackedScenario:
    """A scenario with every file that it needs, so that another machine can play it."""

    name: str
    definition: str | dict[str, Any]  # a bundled name, an absolute path, or a match's tables
    sources: Mapping[str, str | bytes] = field(default_factory=dict)  # each file that it needs
    robots: tuple[str, ...] = ()  # of a contest
    duration: float | None = None  # s, in place of the scenario's
    decider_keys: tuple[str, ...] = ()  # of [match], with no effect on a game that may be drawn


@dataclass(frozen=True)
class Format:
    """Who plays whom."""

    schedule: str  # "round-robin", "knockout", "groups" or "contest"
    games: int  # for each pair; in a contest, the seeds for each scenario
    groups: int = 1
    advance: int = 0  # from each group
    knockout_games: int = 1  # after groups

    @property
    def has_knockout(self) -> bool:
        return self.schedule in {"knockout", "groups"}

    @property
    def legs(self) -> int:
        """The games in a knockout's tie."""
        return self.games if self.schedule == "knockout" else self.knockout_games


@dataclass(frozen=True)
class Tournament:
    title: str
    folder: Path  # where the commands run
    seed: int
    format: Format
    limits: ResourceLimits
    entrants: list[Entrant]
    scenarios: list[PackedScenario]
    record: bool
    warnings: tuple[str, ...] = ()  # of its file, and of those that it names

    @property
    def is_contest(self) -> bool:
        return self.format.schedule == "contest"
