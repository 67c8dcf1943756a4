"""Many worlds for Stable-Baselines3, whose vector environments differ from Gymnasium's."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from stable_baselines3.common.vec_env import VecEnv

from omnipitch.envs.tasks import Task
from omnipitch.envs.vector import VectorEnv
from omnipitch.errors import InputError

Batch = NDArray[Any]


class StableBaselinesEnv(VecEnv):
    """A `VectorEnv` in which one robot learns, and which takes the same arguments.

    A world whose episode has ended is reset in the same step.
    """

    def __init__(self, task: Task | str, num_envs: int, **options: Any) -> None:
        self.envs = VectorEnv(task, num_envs, **options)
        if (learners := len(self.envs.worlds.agents)) != 1:
            raise InputError(f"{learners} robots would learn; use soccer_v0 through SuperSuit")
        spaces = self.envs.single_observation_space, self.envs.single_action_space
        super().__init__(num_envs, *spaces)

    def reset(self) -> Batch:
        seen, _ = self.envs.reset(seed=self._seeds, options=self._options[0])
        self._reset_seeds()
        self._reset_options()
        return seen

    def step_async(self, actions: Batch) -> None:
        self._actions = actions

    def step_wait(self) -> tuple[Batch, Batch, Batch, list[dict[str, Any]]]:
        seen, rewards, terminated, truncated, info = self.envs.step(self._actions)
        ended = terminated | truncated
        infos: list[dict[str, Any]] = [{} for _ in range(self.num_envs)]
        for index in np.flatnonzero(ended):
            infos[index] = {
                "terminal_observation": seen[index],
                "TimeLimit.truncated": bool(truncated[index]),
                "is_success": bool(info["is_success"][index]),
            }
        if ended.any():
            seen, _ = self.envs.reset(options={"reset_mask": ended})
        return seen, rewards.astype(np.float32), ended, infos

    def close(self) -> None:
        self.envs.close()

    def get_images(self) -> list[Batch | None]:
        return list(self.envs.render() or [None] * self.num_envs)

    # The worlds are one object, so each of these acts on all of them at once.

    def get_attr(self, attr_name: str, indices: Any = None) -> list[Any]:
        return [getattr(self.envs, attr_name) for _ in self._get_indices(indices)]

    def set_attr(self, attr_name: str, value: Any, indices: Any = None) -> None:
        setattr(self.envs, attr_name, value)

    def env_method(
        self, method_name: str, *method_args: Any, indices: Any = None, **method_kwargs: Any
    ) -> list[Any]:
        result = getattr(self.envs, method_name)(*method_args, **method_kwargs)
        return [result for _ in self._get_indices(indices)]

    def env_is_wrapped(self, wrapper_class: type, indices: Any = None) -> list[bool]:
        return [False for _ in self._get_indices(indices)]
