"""The simulation, in this process."""

import json
import os
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

import _omnipitch
from omnipitch import messages
from omnipitch.base.warning import warn
from omnipitch.client import Result
from omnipitch.errors import InputError

ByBody = Mapping[int, Sequence[float]]


class Worlds:
    """Many runs of one scenario. The robots of its remote seats are the agents.

    The arrays are read-only, indexed by world first, and change in place with each call.
    """

    def __init__(
        self,
        scenario: str | os.PathLike[str],
        count: int,
        *,
        threads: int = 1,
        physics_ranges: Mapping[str, Sequence[float]] | None = None,
        scan: bool = False,
        made_by: str | None = None,
    ) -> None:
        """`scenario` is a bundled name, a path or text. With no remote seat, every robot is one.

        For a text that the user never saw, warnings name what it was `made_by` and not a line.
        """
        self._load(scenario, count, threads, physics_ranges, scan)
        for text in self._native.warnings + self._native.range_warnings:
            warn(re.sub(r"^scenario:\d+", made_by, text) if made_by else text)

    def _load(
        self,
        scenario: str | os.PathLike[str],
        count: int,
        threads: int,
        physics_ranges: Mapping[str, Sequence[float]] | None,
        scan: bool,
    ) -> None:
        if count < 1:
            raise InputError(f"the number of worlds is {count}; expected at least 1")
        if not isinstance(threads, int | np.integer) or threads < 1:
            raise InputError(f"threads is {threads!r}; expected a whole number, at least 1")
        ranges = _checked_ranges(physics_ranges or {})
        if os.path.isfile(scenario):  # noqa: PTH113, since the text of a scenario is too long a Path
            scenario = Path(scenario).absolute()  # a copy may be made in another working directory
        self._arguments = (os.fspath(scenario), count)
        self._variation = (
            ", by scans" if scan else ""
        )  # what a state must match beyond the scenario
        if ranges:
            self._variation += f", with the physics_ranges {dict(sorted(ranges.items()))}"
        self._options = {"threads": threads, "physics_ranges": ranges, "scan": scan}
        self._native = _omnipitch.Worlds(*self._arguments, None, int(threads), ranges, scan)
        if self._native.action_count == 0:
            self._native = _omnipitch.Worlds(*self._arguments, "remote", int(threads), ranges, scan)
        welcome = messages.decode(self._native.welcome)
        assert isinstance(welcome, messages.Welcome)
        if not welcome.own:
            raise InputError("nobody learns: make a team or a robot 'remote'")

        self.world = welcome.world
        self.count = count
        self.agents = [body.id for body in welcome.own]
        """The body id of each agent."""
        self.targets = [body.task.target for body in welcome.own]
        """The id of each agent's target, or None."""
        self.has_referee = self._native.has_referee
        self.action_shape = (count, len(self.agents), self._native.action_count)

        self.features = self._native.features
        """What the agents observe, `[world, agent, feature]`."""
        self.states = self._native.states
        """The true x, y, heading, vx, vy, omega and presence, `[world, body, 7]`."""
        self.destinations = self._native.destinations
        """Each agent's goal or NaN, `[world, agent, 2]`."""
        self.collisions = self._native.collisions
        """Collisions so far, `[world, agent]`."""
        self.arrived = self._native.arrived
        """Whether the agent has arrived, `[world, agent]`."""
        self.goals = self._native.goals
        """Blue's goals less yellow's in the latest step, `[world]`."""
        self.over = self._native.over
        """Whether the run has ended, or the ball is out with no referee, `[world]`."""
        self.physics = {key: self._native.physics[:, i] for i, key in enumerate(sorted(ranges))}
        """What each world drew from `physics_ranges`, by key and then `[world]`."""

    def reset(
        self,
        index: int,
        seed: int,
        places: Mapping[int, Sequence[float]] | None = None,
        goals: Mapping[int, Sequence[float]] | None = None,
    ) -> None:
        """Starts one world anew. By body, `places` has (x, y, heading, vx, vy), `goals` (x, y)."""
        self.reset_many({index: (seed, places or {}, goals or {})})

    def reset_many(self, starts: Mapping[int, tuple[int, ByBody, ByBody]]) -> None:
        """The same for several worlds, on all threads. By world: the seed, places and goals."""
        self._native.reset(starts)

    def step(self, actions: ArrayLike, ticks: int, copy: NDArray[np.float32] | None = None) -> None:
        """Holds the actions, which are by world and agent, for that many ticks.

        `copy` gets the new `features` too, which is quicker than copying them afterwards.
        """
        self._native.step(np.ascontiguousarray(actions, dtype=np.float32), ticks, copy)

    def result(self, index: int) -> Result:
        """One world's result so far, as `omnipitch run --json` would print it."""
        result: Result = json.loads(self._native.result(index))
        return result

    def has_started(self, index: int) -> bool:
        """Whether that world has been reset."""
        return self._native.has_started(index)

    def get_state(self) -> bytes:
        """All that the future of every world depends on."""
        return self.save(range(self.count), "", b"")

    def set_state(self, state: bytes) -> None:
        """Goes on from a state. Raises `InputError`, and changes nothing, if it does not fit."""
        self.restore(range(self.count), "", state)

    def save(self, part: range, use: str, notes: bytes) -> bytes:
        """For `Episodes`. The state holds the notes, and fits only as many worlds of that `use`."""
        return self._native.save(part.start, len(part), use + self._variation, notes)

    def restore(self, part: range, use: str, state: bytes) -> bytes:
        """The reverse of `save`. Returns the notes."""
        if not isinstance(state, bytes | bytearray | memoryview):
            raise InputError(
                f"the state is a {type(state).__name__}; expected bytes from get_state()"
            )
        return self._native.restore(part.start, len(part), use + self._variation, bytes(state))

    def __getstate__(self) -> tuple[Any, ...]:
        has_started = any(map(self.has_started, range(self.count)))  # if not, any build can open it
        return self._arguments, self._options, self.get_state() if has_started else None

    def __setstate__(self, saved: tuple[Any, ...]) -> None:
        arguments, options, state = saved
        self._load(*arguments, **options)  # the original has given the warnings
        if state is not None:
            self.set_state(state)

    def renderer(self, width: int, height: int, scale: float) -> _omnipitch.Renderer:
        """For `picture.Painter`. The size is in pixels, and `scale` in pixels a metre."""
        return _omnipitch.Renderer(self._native, width, height, scale)


def _checked_ranges(ranges: Mapping[str, Sequence[float]]) -> dict[str, tuple[float, float]]:
    checked = {}
    for key, ends in ranges.items():
        try:
            low, high = ends
            checked[str(key)] = (float(low), float(high))
        except (TypeError, ValueError):
            raise InputError(f"physics_ranges[{key!r}] is {ends!r}; expected (low, high)") from None
    return checked
