"""Runs and comparisons in this process, with agents that are built in or written in Python."""

import csv
import io
import json
import os
import re
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from numbers import Integral, Real
from typing import Any

from omnipitch import messages, observation
from omnipitch.agent import Agent, encode_answer, instance_of
from omnipitch.client import Result
from omnipitch.errors import InputError, InputWarning, OmnipitchError
from omnipitch.observation import Briefing
from omnipitch.program import require_extension
from omnipitch.replay_page import replay_page

File = str | os.PathLike[str]

_LARGEST_SEED = 2**64 - 1
_MOST_SEEDS = 100_000
_MOST_WORKERS = 512
_TEXT_COLUMNS = {"scenario", "planner", "robot", "refusal", "reason"}


def run(
    scenario: File,
    *,
    planner: Agent | str | None = None,
    blue: Agent | str | None = None,
    yellow: Agent | str | None = None,
    remote: Agent | None = None,
    attack_plus_x: bool = False,
    seed: int = 0,
    duration: float | None = None,
    physics: File | None = None,
    record: File | None = None,
    trace: File | None = None,
    drawings: bool | None = None,
) -> Result:
    """Runs a scenario at full speed in this process, as `omnipitch run` does.

    `scenario` is a bundled name, a path, or the text of a scenario. `planner`, `blue` and `yellow`
    are each an agent or a built-in one's name, and replace the scenario's. `remote` fills the seats
    that are still remote. An agent plays exactly as it would on a server in lockstep, and
    `attack_plus_x` is as for `Client`.

    `record` and `trace` are files to write. By default the log keeps the `drawings` of up to four
    robots, and none of a match.
    """
    require_extension("omnipitch.run")
    import _omnipitch

    _check_whole("seed", seed, 0, _LARGEST_SEED)
    _check_duration(duration)
    given = {"planner": planner, "blue": blue, "yellow": yellow}

    def entrant_for(seat: str, team: str | None) -> _Entrant:
        role = team or "planner"
        agent = remote if given[role] is None or isinstance(given[role], str) else given[role]
        if agent is None:
            raise InputError(f"{seat!r} is remote; give an agent as {role}= or remote=")
        return _Entrant("python", agent, attack_plus_x)

    names = {
        role: agent if agent is None or isinstance(agent, str) else "remote"
        for role, agent in given.items()
    }
    result: Result = json.loads(
        _omnipitch.run(
            scenario=os.fspath(scenario),
            entrant_for=entrant_for,
            seed=seed,
            duration=duration,
            physics=None if physics is None else os.fspath(physics),
            record=os.fspath(record or ""),
            trace=os.fspath(trace or ""),
            drawings=None if drawings is None else bool(drawings),
            **names,
        )
    )
    return result


@dataclass(frozen=True, slots=True)
class Comparison:
    """What `compare` found. Printing it shows the table."""

    table: str
    summary: list[dict[str, Any]]
    """The rows of `summary.csv`, with numbers as numbers and None for an empty cell."""
    runs: list[dict[str, Any]]
    """The rows of `runs.csv`, likewise."""
    warnings: list[str] = field(default_factory=list)
    """Those of the scenarios, each once."""

    def __repr__(self) -> str:
        return self.table.rstrip()


def compare(
    scenarios: File | Iterable[File],
    planners: Iterable[Agent | str] | Mapping[str, Agent],
    *,
    seeds: int = 20,
    seed: int = 0,
    duration: float | None = None,
    totals: bool = False,
    out: File | None = None,
    plots: int = 3,
    workers: int | None = None,
) -> Comparison:
    """Compares planners over scenarios and seeds, as `omnipitch compare` does.

    A planner is an agent, which the table calls by its `__name__`, or a built-in one such as
    "pursuit:c=0.5". A dict names each agent. The runs take place in `workers` forked processes, by
    default one for each core.
    """
    require_extension("omnipitch.compare")
    import _omnipitch

    _check_seeds(seed, seeds, "seeds")
    _check_whole("plots", plots, 0, _MOST_SEEDS)
    _check_duration(duration)
    references = [scenarios] if isinstance(scenarios, str | os.PathLike) else list(scenarios)
    if not references:
        raise InputError("there is no scenario to compare in")
    named = _name_planners(planners)

    with _forking(workers) as count:
        table, summary, runs, doubts = _omnipitch.compare(
            scenarios=[os.fspath(reference) for reference in references],
            planners=[name for name, _ in named],
            entrants=[_Entrant(name.lower(), agent) for name, agent in named if agent is not None],
            seed=seed,
            seeds=seeds,
            duration=duration,
            totals=bool(totals),
            out=os.fspath(out or ""),
            plots=plots,
            replay_page=lambda log, title: replay_page(log, title=title),
            workers=count,
        )
    return Comparison(table, _rows_of(summary), _rows_of(runs), doubts)


@dataclass(frozen=True, slots=True)
class Series:
    """What `compare_teams` found, from the first team's side."""

    scores: list[tuple[int, int]]
    """Its goals and its opponent's, in each match."""
    results: list[Result]
    """Each match's whole result."""

    @property
    def won(self) -> int:
        """The matches in which it scored more."""
        return sum(ours > theirs for ours, theirs in self.scores)

    @property
    def drawn(self) -> int:
        """The matches that ended level."""
        return sum(ours == theirs for ours, theirs in self.scores)

    @property
    def lost(self) -> int:
        """The matches in which it scored less."""
        return sum(ours < theirs for ours, theirs in self.scores)

    def __repr__(self) -> str:
        ours, theirs = map(sum, zip(*self.scores, strict=True))
        return f"won {self.won}, drew {self.drawn}, lost {self.lost}; goals {ours} : {theirs}"


def compare_teams(
    team: Agent | str,
    opponent: Agent | str,
    scenario: File = "ssl-b",
    *,
    matches: int = 20,
    seed: int = 0,
    duration: float | None = None,
    workers: int | None = None,
) -> Series:
    """Plays matches on consecutive seeds. `team` is blue on even seeds, and yellow on odd ones.

    Teams in Python play with `attack_plus_x`. The matches take place in `workers` forked processes.
    """
    require_extension("omnipitch.compare_teams")
    import _omnipitch

    _check_seeds(seed, matches, "matches")
    _check_duration(duration)

    def play(index: int, seconds: float | None = duration) -> Result:
        blue, yellow = (opponent, team) if (seed + index) % 2 else (team, opponent)
        return run(
            scenario,
            blue=blue,
            yellow=yellow,
            attack_plus_x=True,
            seed=seed + index,
            duration=seconds,
        )

    trial = play(0, seconds=0.0)  # this finds bad input, and warns, before the work
    if "score" not in trial:
        raise InputError("the scenario is not a match")
    with _forking(workers) as count, warnings.catch_warnings():
        for given in trial["warnings"]:
            warnings.filterwarnings("ignore", re.escape(given), InputWarning)
        texts = _omnipitch.map_in_processes(lambda index: json.dumps(play(index)), matches, count)

    results = [json.loads(text) for text in texts]
    goals = [(result["score"]["blue"], result["score"]["yellow"]) for result in results]
    scores = [(y, b) if match % 2 else (b, y) for match, (b, y) in enumerate(goals, seed)]
    return Series(scores, results)


class _Entrant:
    """A Python agent, as the extension sees it."""

    def __init__(self, name: str, agent: Any, attack_plus_x: bool = False) -> None:
        if not callable(agent):
            raise InputError(f"expected a function or a class as an agent, found {agent!r}")
        self.name = name
        self.is_coach = hasattr(agent, "start_coach")  # see `omnipitch.soccer.team_coached_by`
        self._agent = agent
        self._attack_plus_x = attack_plus_x

    def start(self, welcome: bytes) -> Callable[[Any], bytes | None]:
        """What to call in each tick of the seat that `welcome` describes."""
        message = messages.decode_as(messages.Welcome, welcome)
        briefing = Briefing(message, welcome, self._attack_plus_x)
        if self.is_coach:
            call_coach: Callable[[Any], None] = self._agent.start_coach(briefing)
            return call_coach
        agent = instance_of(self._agent)

        def call_agent(received: bytes) -> bytes:
            turn = messages.decode_as(messages.Observation, received)
            seen = observation.from_wire(briefing, turn, received)
            return encode_answer(seen, turn.turn, agent(seen))

        return call_agent


@contextmanager
def _forking(workers: int | None) -> Iterator[int]:
    """Surrounds work in forked processes, and gives their number."""
    count = len(os.sched_getaffinity(0)) if workers is None else workers
    _check_whole("workers", count, 1, _MOST_WORKERS)
    sys.stdout.flush()  # or each worker would inherit what is waiting
    try:
        yield count
    except RuntimeError as failure:  # its text is the worker's traceback
        raise OmnipitchError(f"a run failed: {failure}") from None


def _name_planners(
    planners: Iterable[Agent | str] | Mapping[str, Agent],
) -> list[tuple[str, Agent | None]]:
    """The agent is None for a built-in planner."""
    named: list[tuple[str, Agent | None]]
    if isinstance(planners, Mapping):
        named = list(planners.items())
    elif isinstance(planners, Iterable) and not isinstance(planners, str):
        named = [(one, None) if isinstance(one, str) else (_name_of(one), one) for one in planners]
    else:
        named = []
    if not named:
        raise InputError(f"expected a list of planners, such as ['auto', plan]; got {planners!r}")
    for name, agent in named:
        if agent is not None and (":" in name or name.lower() in {"", "remote", "human"}):
            raise InputError(f"a planner cannot be named {name!r}")
    return named


def _name_of(agent: object) -> str:
    return str(getattr(agent, "__name__", type(agent).__name__))


def _rows_of(table: str) -> list[dict[str, Any]]:
    def value_of(column: str, cell: str) -> str | float | None:
        if not cell:
            return None
        if column in _TEXT_COLUMNS:
            return cell
        return int(cell) if cell.isdecimal() else float(cell)

    rows = csv.DictReader(io.StringIO(table))
    return [{column: value_of(column, cell) for column, cell in row.items()} for row in rows]


def _check_whole(name: str, value: object, low: int, high: int) -> None:
    if not isinstance(value, Integral) or not low <= int(value) <= high:
        raise InputError(f"{name}: expected a whole number from {low} to {high}, found {value!r}")


def _check_seeds(first: int, count: int, name: str) -> None:
    _check_whole("seed", first, 0, _LARGEST_SEED - _MOST_SEEDS)
    _check_whole(name, count, 1, _MOST_SEEDS)


def _check_duration(duration: object) -> None:
    if duration is not None and not (isinstance(duration, Real) and float(duration) >= 0.0):
        raise InputError(f"duration: expected 0 or more seconds, found {duration!r}")
