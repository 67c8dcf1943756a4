"""Draws a world into an array. It needs no display, and no build of the viewer."""

import itertools
import math
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from omnipitch.vec2 import Pair, Vec2
from omnipitch.world import BodyKind, Team, World

Picture = NDArray[np.uint8]
Colour = tuple[int, int, int]

_LONGER_SIDE = 640  # pixels
_BLOCK = 16  # pixels; video encoders want sides that are multiples of this
_THINNEST = 1.5  # pixels
_SMALLEST_BALL = 3.0  # pixels of radius
_CIRCLE_SEGMENTS = 48
_GOAL_RADIUS = 0.08  # m

_FLOOR = (34, 104, 56)
_MARKING = (214, 230, 218)
_WALL = (24, 28, 30)
_GOAL = (240, 80, 200)
_BY_TEAM = {Team.BLUE: (60, 130, 250), Team.YELLOW: (250, 215, 50)}
_BY_KIND = {
    BodyKind.ROBOT: (90, 220, 240),
    BodyKind.OBSTACLE: (150, 150, 150),
    BodyKind.BALL: (255, 130, 20),
}


class Painter:
    def __init__(self, world: World) -> None:
        pitch = world.pitch
        extent = Vec2(pitch.length + 2 * pitch.end_margin, pitch.width + 2 * pitch.side_margin)
        self._world = world
        self._scale = (_LONGER_SIDE - 2 * _THINNEST) / max(extent)  # pixels in a metre
        width, height = (_BLOCK * math.ceil(side * self._scale / _BLOCK) for side in extent)
        self._centre = Vec2(width / 2, height / 2)
        self._floor: Picture = np.full((height, width, 3), _FLOOR, np.uint8)
        for line in _markings(world):
            for start, end in itertools.pairwise(line):
                self._stroke(self._floor, start, end, 0.0, _MARKING)
        for wall in world.walls:
            radius = max(wall.thickness / 2, _THINNEST / self._scale)
            self._stroke(self._floor, wall.start, wall.end, radius, _WALL)

    def paint(self, states: NDArray[np.float64], goals: Iterable[Pair]) -> Picture:
        """`states` is one world's, and a goal of NaN is none."""
        picture = self._floor.copy()
        for goal in goals:
            if not math.isnan(goal[0]):
                self._stroke(picture, goal, goal, _GOAL_RADIUS, _GOAL)
        for body, (x, y, heading, *_, present) in zip(
            self._world.bodies, states.tolist(), strict=True
        ):
            if not present:
                continue
            centre = Vec2(x, y)
            radius = max(body.radius, _SMALLEST_BALL / self._scale)
            self._stroke(
                picture, centre, centre, radius, _BY_TEAM.get(body.team, _BY_KIND[body.kind])
            )
            if body.kind is BodyKind.ROBOT:
                self._stroke(picture, centre, centre + Vec2.towards(heading) * radius, 0.0, _WALL)
        return picture

    def _stroke(
        self, picture: Picture, start: Pair, end: Pair, radius: float, colour: Colour
    ) -> None:
        """Fills all within `radius` of the segment, with smooth edges."""
        one, other = (self._centre + Vec2(x, -y) * self._scale for x, y in (start, end))
        reach = max(radius * self._scale, _THINNEST / 2)
        columns = _covered(one.x, other.x, reach, picture.shape[1])
        rows = _covered(one.y, other.y, reach, picture.shape[0])

        y, x = np.ogrid[rows, columns]
        dx, dy, span = x + 0.5 - one.x, y + 0.5 - one.y, other - one
        along = ((dx * span.x + dy * span.y) / (span.dot(span) or 1.0)).clip(0, 1)
        cover = (reach + 0.5 - np.hypot(dx - along * span.x, dy - along * span.y)).clip(0, 1)
        patch = picture[rows, columns]
        patch[:] = (patch + cover[..., None] * (np.array(colour) - patch)).round()


def _covered(one: float, other: float, reach: float, size: int) -> slice:
    low, high = min(one, other) - reach - 1, max(one, other) + reach + 2
    return slice(*(min(max(int(end), 0), size) for end in (low, high)))


def _markings(world: World) -> list[Sequence[Pair]]:
    pitch = world.pitch
    x, y = pitch.length / 2, pitch.width / 2
    lines: list[Sequence[Pair]] = [[(-x, -y), (x, -y), (x, y), (-x, y), (-x, -y)]]
    if pitch.defence_depth > 0:
        front, side = x - pitch.defence_depth, pitch.defence_width / 2
        area = [Vec2(x, side), Vec2(front, side), Vec2(front, -side), Vec2(x, -side)]
        angles = np.linspace(0, math.tau, _CIRCLE_SEGMENTS + 1)
        circle = [Vec2.towards(angle) * pitch.centre_circle_radius for angle in angles]
        lines += [area, [-corner for corner in area], [(0, -y), (0, y)], circle]
    return lines
