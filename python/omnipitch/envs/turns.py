"""PettingZoo's turn-based form of a parallel environment, with saved states."""

import json
from typing import Any

import numpy as np
from pettingzoo.utils import AgentSelector
from pettingzoo.utils.conversions import parallel_to_aec_wrapper
from pettingzoo.utils.wrappers import OrderEnforcingWrapper

from omnipitch.errors import InputError

# What PettingZoo's conversion keeps in plain lists and dicts.
_PLAIN_FIELDS = [
    "agents",
    "agent_selection",
    "rewards",
    "terminations",
    "truncations",
    "infos",
    "_cumulative_rewards",
    "_skip_agent_selection",
]


class Turns(OrderEnforcingWrapper[str, Any, Any]):
    """What `parallel_to_aec` makes. Its state includes a round that is half played."""

    def __init__(self, parallel: Any) -> None:
        super().__init__(parallel_to_aec_wrapper(parallel))

    def get_state(self) -> bytes:
        """All that later steps and resets depend on."""
        if not self._has_reset:
            raise InputError("reset the environment first")
        fields = vars(self.env)
        header = {
            "turns": {name: fields.get(name) for name in _PLAIN_FIELDS},
            "order": vars(fields["_agent_selector"]),
            "actions": _as_lists(fields["_actions"]),
            "observations": _as_lists(fields["_observations"]),
        }
        state: bytes = fields["env"].save(json.dumps(header).encode())
        return state

    def set_state(self, state: bytes) -> None:
        """Goes on from a state of the same options and build. Any other raises `InputError`."""
        fields = vars(self.env)
        header = json.loads(fields["env"].restore(state, in_turns=True))

        selector = AgentSelector([])
        vars(selector).update(header["order"])
        fields.update(
            header["turns"],
            _agent_selector=selector,
            _actions=_as_arrays(header["actions"]),
            _observations=_as_arrays(header["observations"]),
        )
        self._has_reset = self._has_updated = True

    def __str__(self) -> str:
        return str(self.env)


def _as_lists(by_agent: dict[str, Any]) -> dict[str, Any]:
    return {
        agent: None if value is None else value.tolist()
        for agent, value in _as_arrays(by_agent).items()
    }


def _as_arrays(by_agent: dict[str, Any]) -> dict[str, Any]:
    return {
        agent: None if value is None else np.array(value, np.float32)
        for agent, value in by_agent.items()
    }
