"""Learning environments. Importing this registers those for Gymnasium."""

from omnipitch.program import HOW_TO_COMPILE

try:
    import gymnasium
    import pettingzoo  # noqa: F401
except ModuleNotFoundError as missing:
    raise ImportError(
        f"omnipitch.envs needs {missing.name}: pip install gymnasium pettingzoo"
    ) from None
try:
    import _omnipitch  # noqa: F401
except ModuleNotFoundError:
    raise ImportError(f"omnipitch.envs needs its compiled extension. {HOW_TO_COMPILE}") from None

from omnipitch.envs import soccer_v0
from omnipitch.envs.policy import PolicyAgent
from omnipitch.envs.robot import RobotEnv
from omnipitch.envs.tasks import Intercept, Navigate, Reach, Score, Soccer, Start, Task, Verdict
from omnipitch.envs.vector import VectorEnv
from omnipitch.envs.worlds import Worlds

__all__ = [
    "Intercept",
    "Navigate",
    "PolicyAgent",
    "Reach",
    "RobotEnv",
    "Score",
    "Soccer",
    "Start",
    "Task",
    "VectorEnv",
    "Verdict",
    "Worlds",
    "soccer_v0",
]

for _task in (Reach, Intercept, Navigate, Score):
    gymnasium.register(
        f"omnipitch/{_task.__name__}-v0",
        entry_point="omnipitch.envs:RobotEnv",
        vector_entry_point="omnipitch.envs:VectorEnv",
        kwargs={"task": _task.__name__},
        # Gymnasium's wrappers would hide `get_state` and `set_state`.
        order_enforce=False,
        disable_env_checker=True,
    )
