"""A trained policy as an ordinary agent."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

import _omnipitch
from omnipitch.command import Command
from omnipitch.observation import Briefing, Observation

Policy = Callable[[NDArray[np.float32]], ArrayLike]


class PolicyAgent:
    """Makes a trained policy into an agent for `omnipitch.play`.

    It computes features and commands with the same code as the environments.

    `policy` turns one robot's observation into its action; if `batched`, a row for each robot
    into a row for each. `ticks_per_step` should be as in training. `scan` is for a
    policy that learnt on `Navigate`.
    """

    def __init__(
        self, policy: Policy, ticks_per_step: int = 4, batched: bool = False, scan: bool = False
    ) -> None:
        self._scan = scan
        self._policy = policy if batched else lambda rows: np.array([policy(row) for row in rows])
        self._ticks_per_step = ticks_per_step
        self._briefing: Briefing | None = None
        self._next_tick = 0

    def __call__(self, seen: Observation) -> list[Command]:
        if seen.briefing is not self._briefing:
            self._briefing = seen.briefing
            self._adapter = _omnipitch.PolicyAdapter(seen.briefing.message, self._scan)
            self._next_tick = 0

        features = self._adapter.observe(seen.message)
        actions = None
        if seen.tick >= self._next_tick:
            self._next_tick = seen.tick + self._ticks_per_step
            actions = np.ascontiguousarray(self._policy(features.copy()), dtype=np.float32)
        return [
            Command((forward, left), omega, kick_speed=kick, dribbler=dribbler, local=True)
            for forward, left, omega, kick, dribbler in self._adapter.act(actions)
        ]
