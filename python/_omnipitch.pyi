"""The compiled extension, from python/native. Only `omnipitch.envs` uses it."""

from collections.abc import Mapping, Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

LARGEST_FEATURE: float

_ByBody: TypeAlias = Mapping[int, Sequence[float]]

class Worlds:
    """Many runs of one scenario. The arrays are read-only views that each call updates."""

    welcome: bytes  # its `own` lists the agents
    action_count: int
    has_referee: bool
    features: NDArray[np.float32]  # [world, agent, feature]
    states: NDArray[np.float64]  # [world, body, (x, y, heading, vx, vy, omega, present)]
    destinations: NDArray[np.float64]  # [world, agent, 2]
    collisions: NDArray[np.int32]  # [world, agent]
    arrived: NDArray[np.bool_]  # [world, agent]
    goals: NDArray[np.int32]  # [world]: blue's less yellow's in the latest step
    over: NDArray[np.bool_]  # [world]
    physics: NDArray[np.float64]  # [world, key of the ranges in sorted order]

    def __init__(
        self,
        scenario: str,
        count: int,
        planner: str | None,
        threads: int,
        physics_ranges: Mapping[str, Sequence[float]],
        scan: bool,
    ) -> None: ...
    # By world: the seed, then places and goals by body.
    def reset(self, starts: Mapping[int, tuple[int, _ByBody, _ByBody]], /) -> None: ...
    def has_started(self, index: int, /) -> bool: ...
    # A state fits only the same `count` and `use`. `restore` returns its `notes`.
    def save(self, first: int, count: int, use: str, notes: bytes, /) -> bytes: ...
    def restore(self, first: int, count: int, use: str, state: bytes, /) -> bytes: ...
    def step(self, actions: NDArray[np.float32], ticks: int, /) -> None: ...
    def result(self, index: int, /) -> str: ...

class Renderer:
    """Pictures of the worlds. The size is in pixels, and `scale` in pixels a metre."""

    def __init__(self, worlds: Worlds, width: int, height: int, scale: float, /) -> None: ...
    def render(self, index: int, /) -> bytes: ...  # RGB, row by row from the top

class PolicyAdapter:
    """The same features and actions, for the messages that a client receives."""

    def __init__(self, welcome: bytes, scan: bool, /) -> None: ...
    def observe(self, observation: bytes, /) -> NDArray[np.float32]: ...
    def act(self, actions: NDArray[np.float32] | None) -> list[tuple[float, ...]]: ...
