"""Points and vectors in the plane."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from omnipitch.errors import InputError

_FARTHEST = 1e6  # m or m/s; more is a mistake

Pair = Sequence[float]
"""A `Vec2`, or any other two numbers."""


class Vec2(NamedTuple):
    """A point or a vector in the plane.

    The origin is the centre spot, and angles turn from +x towards +y. It is a tuple, but `+` and
    `*` are those of vectors.
    """

    x: float = 0.0
    y: float = 0.0

    @staticmethod
    def towards(angle: float) -> "Vec2":
        """The unit vector at `angle`."""
        return Vec2(math.cos(angle), math.sin(angle))

    def __add__(self, other: Pair) -> "Vec2":  # type: ignore[override]
        return Vec2(self.x + other[0], self.y + other[1])

    def __radd__(self, other: Pair) -> "Vec2":
        return self + other

    def __sub__(self, other: Pair) -> "Vec2":
        return Vec2(self.x - other[0], self.y - other[1])

    def __rsub__(self, other: Pair) -> "Vec2":
        return Vec2(other[0] - self.x, other[1] - self.y)

    def __neg__(self) -> "Vec2":
        return Vec2(-self.x, -self.y)

    def __mul__(self, factor: float) -> "Vec2":  # type: ignore[override]
        return Vec2(self.x * factor, self.y * factor)

    def __rmul__(self, factor: float) -> "Vec2":  # type: ignore[override]
        return self * factor

    def __truediv__(self, divisor: float) -> "Vec2":
        return Vec2(self.x / divisor, self.y / divisor)

    @property
    def length(self) -> float:
        """The Euclidean norm."""
        return math.sqrt(self.x * self.x + self.y * self.y)  # not hypot: it must round as C++ does

    @property
    def angle(self) -> float:
        """The direction in rad, within [-pi, pi]."""
        return math.atan2(self.y, self.x)

    def dot(self, other: Pair) -> float:
        """The dot product."""
        return self.x * other[0] + self.y * other[1]

    def cross(self, other: Pair) -> float:
        """The z of the cross product. It is positive when `other` points to the left."""
        return self.x * other[1] - self.y * other[0]

    def distance(self, other: Pair) -> float:
        """The distance to the point `other`."""
        return (self - other).length

    def unit(self) -> "Vec2":
        """The same direction with length 1; along +x for the zero vector."""
        length = self.length
        return self / length if length > 1e-12 else Vec2(1.0, 0.0)

    def left(self) -> "Vec2":
        """The vector turned a quarter turn counter-clockwise."""
        return Vec2(-self.y, self.x)

    def rotated(self, angle: float) -> "Vec2":
        """The vector turned counter-clockwise by `angle`, in rad."""
        return self * math.cos(angle) + self.left() * math.sin(angle)

    def at_most(self, limit: float) -> "Vec2":
        """The vector shortened to `limit`, if it is longer."""
        return self * (limit / self.length) if self.dot(self) > limit * limit else self


def checked_point(pair: Pair) -> Vec2:
    """Raises `InputError` unless it is two numbers of a sensible size."""
    try:
        x, y = pair
        if abs(x) < _FARTHEST and abs(y) < _FARTHEST:
            return Vec2(float(x), float(y))
    except (TypeError, ValueError):
        pass
    raise InputError(f"expected two finite numbers, such as (1.0, 0.5); got {pair!r}")
