"""What there is to learn: how an episode starts, what it pays and when it ends."""

import abc
import json
import math
import os
from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any, ClassVar, NamedTuple

import numpy as np
from numpy.typing import NDArray

from omnipitch.base.warning import warn
from omnipitch.envs.starts import Start as Start
from omnipitch.envs.worlds import Worlds
from omnipitch.errors import InputError
from omnipitch.vec2 import Vec2

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

_WITHIN_PLAY = 1.0  # m; a ball further off has been kicked, and need not be followed


class Verdict(NamedTuple):
    """What `Task.judge` says of the latest step. Each array is indexed by world."""

    reward: NDArray[Any]
    """The reward before shaping. In a match it is blue's."""
    terminated: Flags
    """Whether the episode has ended."""
    success: Flags
    """Whether it has ended in success."""


@dataclass(kw_only=True)
class Task(abc.ABC):
    """What there is to learn: a scenario, its random starts, a reward and an end.

    A step's reward is that of `judge`, plus `shaping` times the gain in `potential`.
    """

    ticks_per_step: int = 4
    """The number of ticks for which an action is held."""
    max_seconds: float = 10.0
    """Simulated seconds after which an episode is truncated."""
    shaping: float = 0.1
    """The weight of the gain in `potential`; 0 gives a sparse reward."""
    camera: bool = False
    """Whether to sense through a noisy, late camera and the built-in estimator."""
    scenario: str | os.PathLike[str] | None = None
    """A scenario of your own, in place of the task's scene and starts."""
    physics: str | os.PathLike[str] | None = None
    """The name of bundled physics, or a physics file, in place of ideal physics."""
    physics_ranges: Mapping[str, tuple[float, float]] | None = None
    """Constants to draw anew for each episode, such as `{"ball.rolling_decel": (0.2, 0.4)}`."""

    observes_scan: ClassVar[bool] = False
    """Whether the policy sees its lidar's ranges, in place of the bodies and walls."""
    _scene_options: ClassVar[tuple[str, ...]] = ()  # which only `tables` reads

    def __post_init__(self) -> None:
        if not isinstance(self.ticks_per_step, int) or self.ticks_per_step < 1:
            raise InputError(f"ticks_per_step is {self.ticks_per_step!r}; expected 1 or more")
        if not self.max_seconds > 0:
            raise InputError(f"max_seconds is {self.max_seconds!r}; expected more than 0")
        if self.camera and self.scenario:
            raise InputError("a scenario of your own chooses its sensing in [sensing]")
        if self.physics and self.scenario:
            raise InputError("a scenario of your own chooses its physics with the key 'physics'")
        if self.scenario:
            for option in filter(self.changes, self._scene_options):
                warn(f"{option} has no effect, since a scenario of your own replaces the scene")

    def changes(self, option: str) -> bool:
        """Whether the option differs from its default."""
        default = next(field.default for field in fields(self) if field.name == option)
        return bool(getattr(self, option) != default)

    @property
    def scene(self) -> str:
        """The scenario that the worlds run. `omnipitch.serve` takes it too."""
        if self.scenario:
            return os.fspath(self.scenario)
        sensing = "camera" if self.camera else "exact"
        physics = f"physics = {_quoted(self.physics)}\n" if self.physics else ""
        return f'format = 1\n{physics}sensing.mode = "{sensing}"\n{self.tables()}'

    @abc.abstractmethod
    def tables(self) -> str:
        """The task's own scenario, in TOML."""

    def start(self, worlds: Worlds, random: np.random.Generator) -> Start:
        """Draws the start of an episode. By default it is that of the scenario."""
        return Start()

    @abc.abstractmethod
    def potential(self, worlds: Worlds) -> Floats:
        """The shaping potential of each world, in m. Higher is better."""

    @abc.abstractmethod
    def judge(self, worlds: Worlds) -> Verdict:
        """Scores the latest step, and says which episodes have ended."""


@dataclass(kw_only=True)
class _Journey(Task):
    """Get to a goal or a target: 1 for arriving, -1 for any collision."""

    def potential(self, worlds: Worlds) -> Floats:
        robot, target = worlds.agents[0], worlds.targets[0]
        if target is not None:
            return -_distance(worlds.states[:, robot], worlds.states[:, target])
        return -_distance(worlds.states[:, robot], worlds.destinations[:, 0])

    def judge(self, worlds: Worlds) -> Verdict:
        collided = worlds.collisions[:, 0] > 0
        success = worlds.arrived[:, 0] & ~collided
        return Verdict(success.astype(float) - collided, success | collided, success)


@dataclass(kw_only=True)
class Reach(_Journey):
    """Cross a field of wandering obstacles to a goal: 1 for arriving, -1 for any collision."""

    obstacles: int = 6
    """The number of obstacles."""
    obstacle_speed: float = 0.5
    """Their speed in m/s."""
    model: str = "ssl"
    """The robot model."""

    _scene_options = ("obstacles", "obstacle_speed", "model")

    def tables(self) -> str:
        return f"""
            field = {{ length = 6.0, width = 4.0 }}
            [[robot]]
            model = {_quoted(self.model)}
            planner = "remote"
            position = [-2.5, 0.0]
            goal = [2.5, 0.0]
            [[obstacle]]
            radius = 0.15
            random.count = {self.obstacles}
            random.speed = {self.obstacle_speed}
            random.area = [[-1.7, -2.0], [1.7, 2.0]]
        """

    def start(self, worlds: Worlds, random: np.random.Generator) -> Start:
        robot = worlds.agents[0]
        start_y, goal_y = random.uniform(-1.5, 1.5, 2)
        heading = random.uniform(-math.pi, math.pi)
        return Start({robot: (-2.5, start_y, heading, 0, 0)}, {robot: (2.5, goal_y)})


@dataclass(kw_only=True)
class Intercept(Reach):
    """Reach a rolling ball before it leaves the field: 1 for that, -1 if it gets away."""

    obstacles: int = 0
    max_seconds: float = 5.0

    def tables(self) -> str:
        return super().tables().replace("goal = [2.5, 0.0]", 'target = "ball"') + "[ball]\n"

    def start(self, worlds: Worlds, random: np.random.Generator) -> Start:
        assert worlds.world.ball is not None
        robot = (-2.0, random.uniform(-1, 1), random.uniform(-math.pi, math.pi), 0, 0)
        ball = Vec2(2.5, random.uniform(-1.5, 1.5))
        aim = Vec2(-3.0, random.uniform(-2, 2)) - ball
        velocity = aim.unit() * random.uniform(2.5, 4.5)
        return Start({worlds.agents[0]: robot, worlds.world.ball: (*ball, 0, *velocity)})

    def judge(self, worlds: Worlds) -> Verdict:
        _, terminated, success = super().judge(worlds)
        if (target := worlds.targets[0]) is not None:
            corner = (worlds.world.pitch.length / 2, worlds.world.pitch.width / 2)
            terminated = terminated | (np.abs(worlds.states[:, target, :2]) > corner).any(axis=1)
        return Verdict(2.0 * success - terminated, terminated, success)


@dataclass(kw_only=True)
class Navigate(_Journey):
    """Drive between two random places on a map, by lidar: 1 for arriving, -1 for any collision."""

    map: str | os.PathLike[str] = "clutter"
    """A bundled map, or the file of a ROS or MovingAI map."""
    resolution: float | None = None
    """The size of a cell in m, for a MovingAI map of your own."""
    model: str = "jackal"
    """The robot model."""
    beams: int = 60
    """The number of ranges in an observation."""
    max_seconds: float = 60.0

    observes_scan: ClassVar[bool] = True
    _scene_options = ("map", "resolution", "model", "beams")

    def tables(self) -> str:
        resolution = "" if self.resolution is None else f"map.resolution = {self.resolution}"
        return f"""
            map.file = {_quoted(self.map)}
            {resolution}
            [[robot]]
            model = {_quoted(self.model)}
            planner = "remote"
            sees = "lidar"
            lidar = {{ beams = {self.beams}, rate = 60 }}
            position = "random"
            goal = "random"
            goal_tolerance = 0.25
        """


@dataclass(kw_only=True)
class Score(Task):
    """Score past a keeper: 1 for a goal. The episode also ends when the ball leaves the field."""

    keeper: str = "classic"
    """A built-in team, of which only the keeper plays."""
    rules: str = "ssl-b"

    _scene_options = ("keeper", "rules")

    def tables(self) -> str:
        return _match(self.rules, "remote", self.keeper, False, blue_robots=1, yellow_robots=1)

    def start(self, worlds: Worlds, random: np.random.Generator) -> Start:
        assert worlds.world.ball is not None
        pitch = worlds.world.pitch
        ball = Vec2(
            pitch.length * random.uniform(0.1, 0.3), pitch.width * random.uniform(-0.2, 0.2)
        )
        robot = ball - Vec2.towards(random.uniform(-1, 1)) * random.uniform(0.3, 0.8)
        heading = random.uniform(-math.pi / 2, math.pi / 2)
        return Start(
            {worlds.agents[0]: (*robot, heading, 0, 0), worlds.world.ball: (*ball, 0, 0, 0)}
        )

    def potential(self, worlds: Worlds) -> Floats:
        """The ball's way to the goal, and the robot's to the ball until it is kicked away."""
        ball = worlds.states[:, worlds.world.ball]
        goal = np.array([[worlds.world.pitch.length / 2, 0.0]])
        to_ball = _distance(ball, worlds.states[:, worlds.agents[0]])
        potential: Floats = -_distance(ball, goal) - to_ball.clip(max=_WITHIN_PLAY)
        return potential

    def judge(self, worlds: Worlds) -> Verdict:
        scored = worlds.goals > 0
        return Verdict(scored.astype(float), worlds.over.copy(), scored)


@dataclass(kw_only=True)
class Soccer(Task):
    """Two teams: 1 for a goal and -1 for one against. A "remote" team learns.

    Without the referee an episode runs from a kick-off until the ball is in a goal or out.
    With it, an episode is a whole match under the rules.
    """

    blue: str = "remote"
    yellow: str = "remote"
    rules: str = "ssl-b"
    team_size: int | None = None
    """Robots a side, in place of the rules' number."""
    referee: bool = False
    half_time: float | None = None
    """The length of a half in s, in place of the rules' length."""
    max_seconds: float = 30.0
    """Simulated seconds after which an episode without the referee is truncated."""

    _scene_options = ("blue", "yellow", "rules", "team_size", "referee", "half_time")

    def tables(self) -> str:
        changes = {"team_size": self.team_size, "half_time": self.half_time}
        return _match(self.rules, self.blue, self.yellow, self.referee, **changes)

    def potential(self, worlds: Worlds) -> Floats:
        """How far up the field the ball is."""
        assert worlds.world.ball is not None
        return worlds.states[:, worlds.world.ball, 0].copy()

    def judge(self, worlds: Worlds) -> Verdict:
        return Verdict(worlds.goals, worlds.over.copy(), worlds.goals > 0)


def make_task(task: Task | str, options: dict[str, Any]) -> Task:
    """Returns `task` itself, or builds the task of that name with `options` as its fields."""
    if isinstance(task, Task):
        if options:
            raise InputError(f"give {', '.join(options)} to the task itself")
        return task
    kinds = {kind.__name__: kind for kind in (Reach, Intercept, Navigate, Score, Soccer)}
    if task not in kinds:
        raise InputError(f"there is no task {task!r}; expected one of {', '.join(kinds)}")
    return kinds[task](**options)


def _match(rules: str, blue: str, yellow: str, referee: bool, **numbers: float | None) -> str:
    lines = ["[match]", f"rules = {_quoted(rules)}", f"referee = {_quoted(bool(referee))}"]
    lines += [f"blue = {_quoted(blue)}", f"yellow = {_quoted(yellow)}"]
    lines += [f"{key} = {value}" for key, value in numbers.items() if value is not None]
    return "\n".join(lines) + "\n"


def _quoted(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, default=os.fspath)


def _distance(one: Floats, other: Floats) -> Floats:
    """By row, between the points in the first two columns."""
    distance: Floats = np.hypot(one[:, 0] - other[:, 0], one[:, 1] - other[:, 1])
    return distance
