"""A task running in some worlds: what every kind of environment here is made of."""

import math
from typing import Any, NamedTuple

import numpy as np
from gymnasium.spaces import Box, Space
from numpy.typing import ArrayLike, NDArray

import _omnipitch
from omnipitch.envs.picture import Painter
from omnipitch.envs.tasks import Flags, Floats, Task
from omnipitch.envs.worlds import Worlds
from omnipitch.errors import InputError


class Step(NamedTuple):
    """By world."""

    reward: Floats
    terminated: Flags
    truncated: Flags
    success: Flags


class Episodes:
    def __init__(self, task: Task, count: int, render_mode: str | None) -> None:
        if render_mode not in {None, "rgb_array"}:
            raise InputError(f"render_mode is {render_mode!r}; expected 'rgb_array' or None")
        self.task = task
        self.worlds = Worlds(task.scene, count)
        self.steps_per_second = self.worlds.world.tick_rate / task.ticks_per_step
        seconds = math.inf if self.worlds.has_referee else task.max_seconds
        self._max_steps = round(seconds * self.steps_per_second, 6)
        self._steps_left = np.zeros(count)
        self._potential = np.zeros(count)
        self._is_potential_stale = np.ones(count, bool)
        self._has_new_episodes = True
        self._painter = Painter(self.worlds) if render_mode else None

    def observation_space(self, *leading: int) -> Space[Any]:
        largest = _omnipitch.LARGEST_FEATURE
        return Box(-largest, largest, (*leading, self.worlds.features.shape[-1]), np.float32)

    def action_space(self, *leading: int) -> Space[Any]:
        return Box(-1.0, 1.0, (*leading, self.worlds.action_shape[-1]), np.float32)

    def reset(self, index: int, random: np.random.Generator) -> None:
        seed = int(random.integers(2**63))
        if self.task.scenario:
            self.worlds.reset(index, seed)
        else:
            start = self.task.start(self.worlds, random)
            self.worlds.reset(index, seed, start.places, start.goals)
        self._steps_left[index] = self._max_steps
        self._is_potential_stale[index] = self._has_new_episodes = True

    def step(self, actions: ArrayLike) -> Step:
        task, worlds = self.task, self.worlds
        if self._has_new_episodes:
            np.copyto(self._potential, task.potential(worlds), where=self._is_potential_stale)
            self._is_potential_stale[:] = self._has_new_episodes = False

        worlds.step(actions, task.ticks_per_step)
        reward, terminated, success = task.judge(worlds)
        before, self._potential = self._potential, task.potential(worlds)
        self._steps_left -= 1
        truncated = ((self._steps_left <= 0) | worlds.over) & ~terminated
        return Step(
            reward + task.shaping * (self._potential - before), terminated, truncated, success
        )

    def picture(self, index: int) -> NDArray[np.uint8] | None:
        """None without a render mode."""
        return None if self._painter is None else self._painter.paint(index)
