"""Where the bodies are as an episode starts."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from omnipitch.base.warning import warn
from omnipitch.errors import InputError
from omnipitch.world import World

_MOST_USUAL_HEADING = 1.01 * math.tau  # rad; a whole turn, rounded up


@dataclass
class Start:
    """Changes to the scenario's own start, by body."""

    places: dict[int, tuple[float, ...]] = field(default_factory=dict)
    """x, y, heading, vx and vy, by body id."""
    goals: dict[int, tuple[float, float]] = field(default_factory=dict)
    """x and y of a goal, by body id."""


def start_in(options: Mapping[str, Any] | None, world: World) -> Start:
    """What the options of `reset` ask for. Other keys belong to wrappers, and are left alone."""
    start = Start()
    for body, place in _by_body(options or {}, "places", world).items():
        numbers = _numbers(place, {2, 3, 5}, "(x, y), (x, y, heading) or (x, y, heading, vx, vy)")
        start.places[body] = (*numbers, 0.0, 0.0, 0.0)[:5]
        if abs(start.places[body][2]) > _MOST_USUAL_HEADING:
            warn(
                f"options['places']: the heading of {world.bodies[body].name!r} is more than a "
                "whole turn; it is in radians, and may be in degrees"
            )
    for body, goal in _by_body(options or {}, "goals", world).items():
        x, y = _numbers(goal, {2}, "(x, y)")
        start.goals[body] = (x, y)
    return start


def _by_body(options: Mapping[str, Any], key: str, world: World) -> dict[int, Any]:
    given = options.get(key, {})
    if not isinstance(given, Mapping):
        raise InputError(f"options[{key!r}] is {given!r}; expected a dict by the body's name")
    ids: dict[object, int] = {}
    for number, body in enumerate(world.bodies if given else []):
        ids[number] = ids[body.name] = number
    for name in given.keys() - ids.keys():
        names = ", ".join(body.name for body in world.bodies)
        raise InputError(f"options[{key!r}] names {name!r}; expected one of {names}")
    return {ids[name]: value for name, value in given.items()}


def _numbers(value: Any, sizes: set[int], expected: str) -> list[float]:
    try:
        numbers = np.asarray(value, dtype=float)
        if numbers.ndim == 1 and len(numbers) in sizes:
            return list(map(float, numbers))
    except (TypeError, ValueError):
        pass
    raise InputError(f"the options of reset have {value!r}; expected {expected}")
