"""One robot in one world, for Gymnasium."""

from typing import Any

import gymnasium
import numpy as np
from numpy.typing import NDArray

from omnipitch.envs.episodes import RENDER_MODES, Episodes
from omnipitch.envs.tasks import Task, make_task
from omnipitch.errors import InputError

Vector = NDArray[np.float32]


class _ResetNeededError(InputError, gymnasium.error.ResetNeeded):
    """Ours, and what Gymnasium's own check of the order would raise."""


class RobotEnv(gymnasium.Env[Vector, Vector]):
    """A Gymnasium environment in which one robot learns a `Task`.

    `gymnasium.make("omnipitch/Reach-v0", **options)` builds one. `task` is a task or its name; with
    a name, `options` are its fields.
    """

    metadata = {"render_modes": RENDER_MODES, "render_fps": 15}  # noqa: RUF012

    def __init__(self, task: Task | str, render_mode: str | None = None, **options: Any) -> None:
        self._episodes = Episodes(make_task(task, options), 1, render_mode)
        self.task, self.worlds = self._episodes.task, self._episodes.worlds
        if (learners := len(self.worlds.agents)) != 1:
            raise InputError(f"{learners} robots would learn; make just one of them 'remote'")
        self.render_mode = render_mode
        self.metadata = {**self.metadata, "render_fps": self._episodes.steps_per_second}
        self.observation_space = self._episodes.observation_space()
        self.action_space = self._episodes.action_space()

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Vector, dict[str, Any]]:
        """Starts an episode. Returns the first observation and an empty info.

        `options` may have "places" and "goals", each a dict by the body's name.
        """
        super().reset(seed=seed)
        self._episodes.reset({0: self.np_random}, options)
        self._episodes.show()
        return self.worlds.features[0, 0].copy(), {}

    def step(self, action: Vector) -> tuple[Vector, float, bool, bool, dict[str, Any]]:
        """Holds `action` for the task's `ticks_per_step`. The info has "is_success"."""
        if not self.worlds.has_started(0):
            raise _ResetNeededError("reset the environment first")
        step = self._episodes.step(action)
        self._episodes.show()
        return (
            self.worlds.features[0, 0].copy(),
            step.reward.item(),
            step.terminated.item(),
            step.truncated.item(),
            {"is_success": step.success.item()},
        )

    def render(self) -> Any:
        """An RGB picture of the field in the render mode "rgb_array", and otherwise None."""
        self._episodes.show()
        return self._episodes.picture(0)

    def close(self) -> None:
        """Closes the window, if there is one."""
        self._episodes.close()

    def get_state(self) -> bytes:
        """All that later steps and resets depend on."""
        return self._episodes.get_state(0, [self._np_random])

    def set_state(self, state: bytes) -> None:
        """Goes on from a state of the same task and build. Any other raises `InputError`."""
        randoms = [self._np_random]
        self._episodes.set_state(0, randoms, state)
        self._np_random = randoms[0]
