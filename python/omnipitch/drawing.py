"""Shapes that an agent shows in the viewer."""

import re
from collections.abc import Iterable

from omnipitch.errors import InputError
from omnipitch.messages import Point, Shape, ShapeKind
from omnipitch.vec2 import Pair

NAMED_COLOURS = {
    "white": "#ffffff",
    "black": "#000000",
    "grey": "#9e9e9e",
    "red": "#f44336",
    "orange": "#ff9800",
    "yellow": "#ffeb3b",
    "green": "#76ff03",
    "cyan": "#00e5ff",
    "blue": "#448aff",
    "magenta": "#e040fb",
}


class Layer:
    """Shapes that the viewer shows or hides together, for one tick. See `Observation.draw`.

    Lengths are in m. A colour is one of `NAMED_COLOURS`, "#rrggbb" or "#rrggbbaa".
    """

    def __init__(self, watched: bool, mirror: bool) -> None:
        self.shapes: list[Shape] = []
        self._watched = watched
        self._sign = -1.0 if mirror else 1.0

    def line(self, start: Pair, end: Pair, colour: str = "white") -> None:
        """Draws a straight line."""
        self._add(ShapeKind.PATH, colour, (start, end))

    def path(self, points: Iterable[Pair], colour: str = "white") -> None:
        """Draws an open line through the points."""
        self._add(ShapeKind.PATH, colour, points)

    def area(self, corners: Iterable[Pair], colour: str = "white") -> None:
        """Draws a filled convex polygon."""
        self._add(ShapeKind.AREA, colour, corners)

    def circle(self, centre: Pair, radius: float, colour: str = "white") -> None:
        """Draws the outline of a circle."""
        self._add(ShapeKind.CIRCLE, colour, (centre,), radius)

    def disc(self, centre: Pair, radius: float, colour: str = "white") -> None:
        """Draws a filled circle."""
        self._add(ShapeKind.DISC, colour, (centre,), radius)

    def text(self, position: Pair, words: object, colour: str = "white") -> None:
        """Writes `str(words)` at `position`."""
        self._add(ShapeKind.TEXT, colour, (position,), text=str(words))

    def _add(
        self,
        kind: ShapeKind,
        colour: str,
        points: Iterable[Pair],
        radius: float = 0.0,
        text: str | None = None,
    ) -> None:
        # Checked first, or a mistake would lie hidden until somebody opens a viewer.
        rgba = _parse_colour(colour)
        if not self._watched:
            return
        if placed := [Point(self._sign * x, self._sign * y) for x, y in points]:
            self.shapes.append(Shape(kind, rgba, placed, radius, text))


def _parse_colour(colour: str) -> int:
    digits = NAMED_COLOURS.get(colour, colour)
    if not isinstance(digits, str) or not re.fullmatch("#([0-9a-fA-F]{2}){3,4}", digits):
        raise InputError(
            f"{colour!r} is no colour; expected #rrggbb, #rrggbbaa or one of "
            + ", ".join(NAMED_COLOURS)
        )
    return int(digits[1:].ljust(8, "f"), 16)
