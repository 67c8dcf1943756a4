"""A planar laser scanner, and what it reads."""

import functools
import math
from dataclasses import dataclass

from omnipitch.vec2 import Vec2


@dataclass(frozen=True, slots=True)
class Lidar:
    """A robot's lidar. Its beams are spread evenly over the field of view, from right to left."""

    beams: int
    field_of_view: float
    """In rad, centred on forward."""
    range: float
    """In m. A beam that meets nothing so near reads `math.inf`."""
    rate: float
    """Scans a second."""
    noise: float
    """The standard deviation of a reading, in m."""
    offset: Vec2
    """Its place, in m ahead of the robot's centre and to the left."""

    @property
    def angles(self) -> tuple[float, ...]:
        """Each beam's angle in rad from forward. All round, the last stops short of the first."""
        return _beam_angles(self.beams, self.field_of_view)


@dataclass(frozen=True, slots=True)
class Scan:
    """One sweep of a lidar."""

    ranges: list[float]
    """For each beam, in m from the lidar; `math.inf` where it met nothing."""
    angles: tuple[float, ...]
    """For each beam, in rad from the robot's forward."""
    origin: Vec2
    """Where the lidar is on the field, in m, by the robot's sensed pose."""
    heading: float
    """The robot's sensed heading, in rad."""

    def points(self) -> list[Vec2]:
        """Where the beams that met something end, in m in the field's frame."""
        return [
            self.origin + Vec2.towards(self.heading + angle) * reach
            for reach, angle in zip(self.ranges, self.angles, strict=True)
            if reach < math.inf
        ]


@functools.cache
def _beam_angles(beams: int, field_of_view: float) -> tuple[float, ...]:
    if beams == 1:
        return (0.0,)
    is_all_round = field_of_view > math.tau - 1e-9
    step = field_of_view / (beams if is_all_round else beams - 1)
    return tuple(beam * step - field_of_view / 2 for beam in range(beams))
