"""A task running in some worlds: what every kind of environment here is made of."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from gymnasium.spaces import Box, Space
from numpy.typing import ArrayLike, NDArray

import _omnipitch
from omnipitch.base.warning import warn
from omnipitch.envs import random_states
from omnipitch.envs.picture import Painter
from omnipitch.envs.random_states import Randoms
from omnipitch.envs.starts import Start, start_in
from omnipitch.envs.tasks import Flags, Floats, Task
from omnipitch.envs.window import Window
from omnipitch.envs.worlds import Worlds
from omnipitch.errors import InputError

RENDER_MODES = ["human", "rgb_array"]


class Step(NamedTuple):
    """By world."""

    reward: Floats
    terminated: Flags
    truncated: Flags
    success: Flags


class Episodes:
    def __init__(self, task: Task, count: int, render_mode: str | None, threads: int = 1) -> None:
        if render_mode not in {None, *RENDER_MODES}:
            raise InputError(
                f"render_mode is {render_mode!r}; expected 'human', 'rgb_array' or None"
            )
        self.task = task
        self.worlds = Worlds(
            task.scene,
            count,
            threads=threads,
            physics_ranges=task.physics_ranges,
            scan=task.observes_scan,
            made_by=None if task.scenario else type(task).__name__,
        )
        if self.worlds.has_referee and task.changes("max_seconds"):
            warn("max_seconds has no effect with the referee, since an episode is a whole match")
        self.steps_per_second = self.worlds.world.tick_rate / task.ticks_per_step
        seconds = math.inf if self.worlds.has_referee else task.max_seconds
        self._max_steps = round(seconds * self.steps_per_second, 6)
        self._steps_left = np.zeros(count)
        self._potential = np.zeros(count)
        self._is_potential_stale = np.ones(count, bool)
        self._has_new_episodes = True
        self.ended = np.zeros(count, bool)
        """Whether the latest step was the episode's last, by world."""
        self._painter = Painter(self.worlds) if render_mode else None
        self._window = Window(self.steps_per_second) if render_mode == "human" else None

    def observation_space(self, *leading: int) -> Space[Any]:
        largest = _omnipitch.LARGEST_FEATURE
        return Box(-largest, largest, (*leading, self.worlds.features.shape[-1]), np.float32)

    def action_space(self, *leading: int) -> Space[Any]:
        return Box(-1.0, 1.0, (*leading, self.worlds.action_shape[-1]), np.float32)

    def reset(
        self, randoms: Mapping[int, np.random.Generator], options: Mapping[str, Any] | None = None
    ) -> None:
        """Starts each of these worlds anew, with the generator that is given for it."""
        asked = start_in(options, self.worlds.world)
        starts = {}
        for index, random in randoms.items():
            seed = int(random.integers(2**63))
            drawn = Start() if self.task.scenario else self.task.start(self.worlds, random)
            starts[index] = (seed, {**drawn.places, **asked.places}, {**drawn.goals, **asked.goals})
        self.worlds.reset_many(starts)

        indices = list(randoms)
        self._steps_left[indices] = self._max_steps
        self._is_potential_stale[indices] = self._has_new_episodes = True
        self.ended[indices] = False

    def step(self, actions: ArrayLike, copy: NDArray[np.float32] | None = None) -> Step:
        task, worlds = self.task, self.worlds
        if self._has_new_episodes:
            np.copyto(self._potential, task.potential(worlds), where=self._is_potential_stale)
            self._is_potential_stale[:] = self._has_new_episodes = False

        worlds.step(actions, task.ticks_per_step, copy)
        reward, terminated, success = task.judge(worlds)
        before, self._potential = self._potential, task.potential(worlds)
        self._steps_left -= 1
        truncated = ((self._steps_left <= 0) | worlds.over) & ~terminated
        self.ended = terminated | truncated
        return Step(
            reward + task.shaping * (self._potential - before), terminated, truncated, success
        )

    def picture(self, index: int) -> NDArray[np.uint8] | None:
        """None unless the render mode is "rgb_array"."""
        return self._painter.paint(index) if self._painter and not self._window else None

    def show(self) -> None:
        """In the render mode "human", shows the first world in the window."""
        if self._window and self._painter:
            self._window.show(self._painter.paint(0))

    def close(self) -> None:
        if self._window:
            self._window.close()

    def get_state(self, first: int, randoms: Randoms, turns: bytes | None = None) -> bytes:
        """Of the worlds from `first` on, whose episodes these generators start.

        `turns` is what an environment whose agents take turns has to add.
        """
        part = range(first, first + len(randoms))
        notes = [array[first : part.stop].tobytes() for array in self._progress()]
        notes += [random_states.pack(randoms), turns or b""]
        return self.worlds.save(part, self._describe(turns is not None), b"".join(notes))

    def set_state(
        self, first: int, randoms: Randoms, state: bytes, in_turns: bool = False
    ) -> bytes:
        """The reverse of `get_state`. It fills `randoms`, and returns the `turns`."""
        part = range(first, first + len(randoms))
        notes = memoryview(self.worlds.restore(part, self._describe(in_turns), state))
        for array in self._progress():
            array[first : part.stop] = np.frombuffer(notes, array.dtype, len(part))
            notes = notes[len(part) * array.itemsize :]
        self._has_new_episodes = bool(self._is_potential_stale.any())
        return bytes(random_states.unpack(notes, randoms))

    def _progress(self) -> tuple[NDArray[Any], ...]:
        self._potential = np.array(self._potential, float)  # the task may still hold its own
        return self._steps_left, self._potential, self._is_potential_stale, self.ended

    def _describe(self, in_turns: bool) -> str:
        """What must agree for a state to go on as it would have. The worlds check the scenario."""
        task = self.task
        return (
            f" of {type(task).__name__}(ticks_per_step={task.ticks_per_step}, "
            f"max_seconds={task.max_seconds:g}){', played in turns' if in_turns else ''}"
        )
