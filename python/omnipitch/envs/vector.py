"""Many worlds that step in one call, for Gymnasium."""

from collections.abc import Sequence
from typing import Any

import gymnasium
import numpy as np
from gymnasium.vector import AutoresetMode
from numpy.typing import NDArray

from omnipitch.envs.episodes import Episodes
from omnipitch.envs.tasks import Task, make_task
from omnipitch.errors import InputError

Batch = NDArray[np.float32]
Info = dict[str, Any]


class VectorEnv(gymnasium.vector.VectorEnv[Batch, Batch, NDArray[Any]]):
    """What `gymnasium.make_vec("omnipitch/Reach-v0", num_envs, **options)` builds.

    It behaves as a `SyncVectorEnv` of `RobotEnv`s does: a world that has ended is reset by the
    next step. Where several robots learn, observations and actions have an axis for them, and the
    reward is that of the first one's team.
    """

    metadata = {  # noqa: RUF012
        "render_modes": ["rgb_array"],
        "autoreset_mode": AutoresetMode.NEXT_STEP,
    }

    def __init__(
        self, task: Task | str, num_envs: int = 1, render_mode: str | None = None, **options: Any
    ) -> None:
        self._episodes = Episodes(make_task(task, options), num_envs, render_mode)
        self.task, self.worlds = self._episodes.task, self._episodes.worlds
        self.num_envs = num_envs
        self.render_mode = render_mode
        self.metadata = {**self.metadata, "render_fps": self._episodes.steps_per_second}

        agents = self.worlds.agents
        agent_axis = [len(agents)] if len(agents) > 1 else []
        self.single_observation_space = self._episodes.observation_space(*agent_axis)
        self.single_action_space = self._episodes.action_space(*agent_axis)
        self.observation_space = self._episodes.observation_space(num_envs, *agent_axis)
        self.action_space = self._episodes.action_space(num_envs, *agent_axis)

        self._features = self.worlds.features if agent_axis else self.worlds.features[:, 0]
        self._is_yellow = self.worlds.world.bodies[agents[0]].team == "yellow"
        self._randoms = [np.random.default_rng() for _ in range(num_envs)]
        self._ended = np.zeros(num_envs, bool)

    def reset(
        self, *, seed: int | Sequence[int | None] | None = None, options: Info | None = None
    ) -> tuple[Batch, Info]:
        """One seed goes to the first world, the next number to the second, and so on."""
        if isinstance(seed, int | np.integer):
            super().reset(seed=int(seed))
            seed = range(seed, seed + self.num_envs)
        seeds = [None] * self.num_envs if seed is None else seed
        if len(seeds) != self.num_envs:
            raise InputError(f"{len(seeds)} seeds for {self.num_envs} worlds")

        chosen = (options or {}).get("reset_mask", np.ones(self.num_envs, bool))
        for index in np.flatnonzero(chosen).tolist():
            if seeds[index] is not None:
                self._randoms[index] = np.random.default_rng(seeds[index])
            self._episodes.reset(index, self._randoms[index])
            self._ended[index] = False
        return self._features.copy(), {}

    def step(self, actions: Batch) -> tuple[Batch, NDArray[Any], NDArray[Any], NDArray[Any], Info]:
        """Steps every world. One that ended in the last step is reset instead."""
        reward, terminated, truncated, success = self._episodes.step(actions)
        if self._is_yellow:
            reward, success = -reward, self.worlds.goals < 0

        stepped = ~self._ended
        for index in np.flatnonzero(self._ended).tolist():
            self._episodes.reset(index, self._randoms[index])
            reward[index] = terminated[index] = truncated[index] = success[index] = 0
        self._ended = terminated | truncated
        info = {"is_success": success, "_is_success": stepped}
        return self._features.copy(), reward, terminated, truncated, info

    def render(self) -> Any:
        """An RGB picture of each world, or None without a `render_mode`."""
        if self.render_mode is None:
            return None
        return tuple(self._episodes.picture(index) for index in range(self.num_envs))
