"""Many worlds that step in one call, for Gymnasium."""

from collections.abc import Sequence
from typing import Any

import gymnasium
import numpy as np
from gymnasium.vector import AutoresetMode
from numpy.typing import NDArray

from omnipitch.envs.episodes import RENDER_MODES, Episodes
from omnipitch.envs.random_states import Randoms
from omnipitch.envs.tasks import Task, make_task
from omnipitch.errors import InputError

Batch = NDArray[np.float32]
Info = dict[str, Any]


class VectorEnv(gymnasium.vector.VectorEnv[Batch, Batch, NDArray[Any]]):
    """What `gymnasium.make_vec("omnipitch/Reach-v0", num_envs, **options)` builds.

    It behaves as a `SyncVectorEnv` of `RobotEnv`s does: a world that has ended is reset by the
    next step. Where several robots learn, observations and actions have an axis for them, and the
    reward is that of the first one's team. The results do not depend on `threads`.
    """

    metadata = {  # noqa: RUF012
        "render_modes": RENDER_MODES,
        "autoreset_mode": AutoresetMode.NEXT_STEP,
    }

    def __init__(
        self,
        task: Task | str,
        num_envs: int = 1,
        render_mode: str | None = None,
        *,
        threads: int = 1,
        **options: Any,
    ) -> None:
        self._episodes = Episodes(make_task(task, options), num_envs, render_mode, threads)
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

        self._is_yellow = self.worlds.world.bodies[agents[0]].team == "yellow"
        self._randoms: Randoms = [None] * num_envs

    def reset(
        self, *, seed: int | Sequence[int | None] | None = None, options: Info | None = None
    ) -> tuple[Batch, Info]:
        """One seed goes to the first world, the next number to the second, and so on.

        `options` may have "places" and "goals", each a dict by the body's name. They apply to all
        worlds, or to those of "reset_mask".
        """
        if isinstance(seed, int | np.integer):
            super().reset(seed=int(seed))
            seed = range(seed, seed + self.num_envs)
        seeds = [None] * self.num_envs if seed is None else seed
        if len(seeds) != self.num_envs:
            raise InputError(f"{len(seeds)} seeds for {self.num_envs} worlds")

        chosen = (options or {}).get("reset_mask", np.ones(self.num_envs, bool))
        indices = np.flatnonzero(chosen).tolist()
        for index in indices:
            if seeds[index] is not None:
                self._randoms[index] = np.random.default_rng(seeds[index])
        self._episodes.reset({index: self._random_of(index) for index in indices}, options)
        self._episodes.show()
        return self._features.copy(), {}

    def step(self, actions: Batch) -> tuple[Batch, NDArray[Any], NDArray[Any], NDArray[Any], Info]:
        """Steps every world. One that ended in the last step is reset instead."""
        had_ended = self._episodes.ended
        seen = np.empty_like(self._features)
        reward, terminated, truncated, success = self._episodes.step(actions, seen)
        if self._is_yellow:
            reward, success = -reward, self.worlds.goals < 0

        if ended := np.flatnonzero(had_ended).tolist():
            self._episodes.reset({index: self._random_of(index) for index in ended})
            seen[ended] = self._features[ended]
            reward[ended] = terminated[ended] = truncated[ended] = success[ended] = 0
        self._episodes.show()
        info = {"is_success": success, "_is_success": ~had_ended}
        return seen, reward, terminated, truncated, info

    def render(self) -> Any:
        """An RGB picture of each world in the render mode "rgb_array", and otherwise None."""
        self._episodes.show()
        if self.render_mode != "rgb_array":
            return None
        return tuple(self._episodes.picture(index) for index in range(self.num_envs))

    def close_extras(self, **_: Any) -> None:
        """Closes the window, if there is one."""
        if hasattr(self, "_episodes"):  # Gymnasium also closes one that failed to be made
            self._episodes.close()

    def get_state(self, index: int | None = None) -> bytes:
        """All that later steps and resets depend on: of all worlds, or of the one at `index`."""
        part = self._part(index)
        return self._episodes.get_state(part.start, self._randoms[part])

    def set_state(self, state: bytes, index: int | None = None) -> None:
        """Goes on from a state of the same task, size and build. Any other raises `InputError`.

        With an `index`, that world takes the state of any one world, or of a single environment.
        """
        part = self._part(index)
        randoms = self._randoms[part]
        self._episodes.set_state(part.start, randoms, state)
        self._randoms[part] = randoms

    def _part(self, index: int | None) -> slice:
        if index is None:
            return slice(0, self.num_envs)
        if not 0 <= index < self.num_envs:
            raise InputError(f"there is no world {index}; expected 0 to {self.num_envs - 1}")
        return slice(int(index), int(index) + 1)

    def _random_of(self, index: int) -> np.random.Generator:
        random = self._randoms[index] = self._randoms[index] or np.random.default_rng()
        return random

    @property
    def _features(self) -> Batch:
        features = self.worlds.features
        return features if len(self.worlds.agents) > 1 else features[:, 0]
