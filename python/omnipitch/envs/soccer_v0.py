"""Soccer for PettingZoo, with an agent for each player. The options are those of `Soccer`."""

from typing import Any

import numpy as np
from gymnasium.spaces import Box
from numpy.typing import NDArray
from pettingzoo import ParallelEnv

from omnipitch.envs.episodes import RENDER_MODES, Episodes
from omnipitch.envs.tasks import Soccer
from omnipitch.envs.turns import Turns
from omnipitch.envs.vector import VectorEnv
from omnipitch.errors import InputError
from omnipitch.world import Team

Vector = NDArray[np.float32]
Infos = dict[str, dict[str, Any]]


class SoccerEnv(ParallelEnv[str, Vector, Any]):
    """A PettingZoo parallel environment with an agent for each player of a remote team.

    The players of a team share its reward, and yellow's is the negative of blue's.
    """

    metadata = {  # noqa: RUF012
        "name": "soccer_v0",
        "render_modes": RENDER_MODES,
        "is_parallelizable": True,
    }

    def __init__(self, render_mode: str | None = None, **options: Any) -> None:
        self._episodes = Episodes(Soccer(**options), 1, render_mode)
        self.task, self.worlds = self._episodes.task, self._episodes.worlds
        players = [self.worlds.world.bodies[agent] for agent in self.worlds.agents]
        if players[0].team is Team.NEITHER:
            raise InputError("soccer needs a [match] with a 'remote' team")

        self.render_mode = render_mode
        self.metadata = {**self.metadata, "render_fps": self._episodes.steps_per_second}
        self.possible_agents = [player.name for player in players]
        self.agents: list[str] = []
        self.observation_spaces = {p.name: self._episodes.observation_space() for p in players}
        self.action_spaces = {p.name: self._episodes.action_space() for p in players}
        self.state_space = Box(-np.inf, np.inf, (self.worlds.states.size,), np.float32)
        self._signs = {p.name: 1.0 if p.team is Team.BLUE else -1.0 for p in players}
        self._standing_still = np.zeros(self.worlds.action_shape[-1], np.float32)
        # Made at the first reset, so that copies of a new environment do not all play alike.
        self._random: np.random.Generator | None = None

    def observation_space(self, agent: str) -> Any:
        """The space of that agent's features."""
        return self.observation_spaces[agent]

    def action_space(self, agent: str) -> Any:
        """The space of that agent's actions, each from -1 to 1."""
        return self.action_spaces[agent]

    def reset(
        self, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[dict[str, Vector], Infos]:
        """Starts an episode. Returns an observation and an empty info for each agent.

        `options` may have "places", a dict by the body's name.
        """
        if seed is not None or self._random is None:
            self._random = np.random.default_rng(seed)
        self._episodes.reset({0: self._random}, options)
        self._episodes.show()
        self.agents = list(self.possible_agents)
        return self._observations(), {agent: {} for agent in self.agents}

    def step(
        self, actions: dict[str, Vector]
    ) -> tuple[dict[str, Vector], dict[str, float], dict[str, bool], dict[str, bool], Infos]:
        """Holds the actions for the task's `ticks_per_step`. A player without an action stops."""
        agents = self.agents
        if not agents:
            raise InputError("no episode is under way; reset the environment first")
        if not actions.keys() <= self._signs.keys():
            raise InputError(f"actions for {list(actions)}, but the agents are {agents}")

        step = self._episodes.step([actions.get(agent, self._standing_still) for agent in agents])
        self._episodes.show()
        reward, goals = step.reward.item(), self.worlds.goals.item()
        terminated, truncated = step.terminated.item(), step.truncated.item()
        if terminated or truncated:
            self.agents = []
        return (
            self._observations(),
            {agent: sign * reward for agent, sign in self._signs.items()},
            dict.fromkeys(agents, terminated),
            dict.fromkeys(agents, truncated),
            {
                agent: {"goal": int(sign * goals)} if goals else {}
                for agent, sign in self._signs.items()
            },
        )

    def state(self) -> Vector:
        """The truth, for a central critic: x, y, heading, vx, vy, omega, present for each body."""
        return self.worlds.states.astype(np.float32).ravel()

    def render(self) -> NDArray[np.uint8] | None:
        """An RGB picture of the field in the render mode "rgb_array", and otherwise None."""
        self._episodes.show()
        return self._episodes.picture(0)

    def close(self) -> None:
        """Closes the window, if there is one."""
        self._episodes.close()

    def get_state(self) -> bytes:
        """All that later steps and resets depend on."""
        return self.save(turns=None)

    def set_state(self, state: bytes) -> None:
        """Goes on from a state of the same options and build. Any other raises `InputError`."""
        self.restore(state, in_turns=False)

    def save(self, turns: bytes | None) -> bytes:
        """For `Turns`, which adds what it keeps."""
        return self._episodes.get_state(0, [self._random], turns)

    def restore(self, state: bytes, in_turns: bool) -> bytes:
        """The reverse of `save`. Returns the `turns`."""
        randoms = [self._random]
        turns = self._episodes.set_state(0, randoms, state, in_turns)
        self._random = randoms[0]
        is_under_way = self.worlds.has_started(0) and not self._episodes.ended[0]
        self.agents = list(self.possible_agents) if is_under_way else []
        return turns

    def _observations(self) -> dict[str, Vector]:
        return dict(zip(self.possible_agents, self.worlds.features[0].copy(), strict=True))


def parallel_env(render_mode: str | None = None, **options: Any) -> SoccerEnv:
    """A match in which all agents act at once. `options` are the fields of `Soccer`."""
    return SoccerEnv(render_mode, **options)


def env(render_mode: str | None = None, **options: Any) -> Turns:
    """The same as `parallel_env`, with the agents taking turns (the AEC API)."""
    return Turns(parallel_env(render_mode, **options))


def vector_env(
    num_envs: int, render_mode: str | None = None, *, threads: int = 1, **options: Any
) -> VectorEnv:
    """Many matches in one call, with arrays indexed by match and then by player."""
    return VectorEnv(Soccer(**options), num_envs, render_mode, threads=threads)
