"""A floor plan in square cells, and what a planner asks of one."""

import enum
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from omnipitch.errors import ProtocolError
from omnipitch.vec2 import Pair, Vec2
from omnipitch.wire.flat import UInt, UShort

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_MOST_CELLS = 100_000_000
_CELL_KINDS = 4  # a run is its length times this, plus its kind


class Cell(enum.IntEnum):
    """What a map knows of one cell."""

    FREE = 0
    OCCUPIED = 1
    UNKNOWN = 2


@dataclass
class OccupancyMap:
    """A floor plan in square cells. Row 0 is the bottom one. All beyond its edges is blocked."""

    columns: UInt
    rows: UInt
    resolution: float
    """The side of a cell, in m."""
    origin: Vec2
    """The outer corner of the cell in column 0 and row 0, in m."""
    yaw: float
    """The angle by which the map is turned about `origin`, in rad."""
    unknown_blocks: bool
    """Whether unknown cells are as solid as occupied ones."""
    runs: list[UShort] = field(repr=False)
    """The cells as they were sent. `cells` has them one by one."""

    def __post_init__(self) -> None:
        runs = [divmod(run, _CELL_KINDS) for run in self.runs]
        count = sum(length for length, _ in runs)
        if not 0 < count == self.columns * self.rows <= _MOST_CELLS:
            raise ProtocolError("the map's cells do not fill its columns and rows")
        if any(kind > Cell.UNKNOWN for _, kind in runs):
            raise ProtocolError("the map has an unknown kind of cell")
        if not (0 < self.resolution < math.inf and math.isfinite(self.origin.length + self.yaw)):
            raise ProtocolError("the map's resolution or place is out of range")
        self.cells = b"".join(bytes([kind]) * length for length, kind in runs)
        """A `Cell`'s number for each cell, row after row."""
        blocking = bytes([0, 1, self.unknown_blocks]).ljust(256, b"\0")
        self._blocked = self.cells.translate(blocking)

    @property
    def bounds(self) -> tuple[Vec2, Vec2]:
        """The lowest and the highest corner of a rectangle along the axes around the map, in m."""
        corners = [self._point_at(x, y) for x in (0, self.columns) for y in (0, self.rows)]
        xs, ys = zip(*corners, strict=True)
        return Vec2(min(xs), min(ys)), Vec2(max(xs), max(ys))

    def index_of(self, point: Pair) -> tuple[int, int]:
        """The column and the row that hold `point`. They may lie beyond the edges."""
        x, y = self._place_of(point)
        return math.floor(x), math.floor(y)

    def centre_of(self, column: int, row: int) -> Vec2:
        """The centre of that cell, in m."""
        return self._point_at(column + 0.5, row + 0.5)

    def cell_at(self, point: Pair) -> Cell | None:
        """The cell that holds `point`, or None beyond the edges."""
        column, row = self.index_of(point)
        return Cell(self.cells[row * self.columns + column]) if self._has(column, row) else None

    def blocks(self, column: int, row: int) -> bool:
        """Whether that cell is solid, or lies beyond the edges."""
        return not self._has(column, row) or self._blocked[row * self.columns + column] == 1

    def is_blocked(self, point: Pair) -> bool:
        """Whether the cell that holds `point` is solid, or lies beyond the edges."""
        return self.blocks(*self.index_of(point))

    def cast(self, start: Pair, angle: float, limit: float = math.inf) -> float:
        """The distance in m from `start` along `angle` to the first blocked cell.

        It is infinite if that is more than `limit`.
        """
        place, way = self._place_of(start), Vec2.towards(angle - self.yaw)
        cell = [math.floor(place.x), math.floor(place.y)]
        covered = 0.0
        while not self.blocks(*cell):
            cells_ahead, axis = min(
                ((cell[axis] + (way[axis] > 0) - place[axis]) / way[axis], axis)
                for axis in (0, 1)
                if way[axis] != 0
            )
            covered = cells_ahead * self.resolution
            if covered > limit:
                return math.inf
            cell[axis] += 1 if way[axis] > 0 else -1
        return covered

    def is_clear(self, start: Pair, end: Pair) -> bool:
        """Whether the straight line between two points crosses no blocked cell."""
        offset = Vec2(*end) - start
        return self.cast(start, offset.angle, offset.length) == math.inf

    def clearance(self, point: Pair, limit: float = 1.0) -> float:
        """The distance in m from `point` to the nearest blocked cell, but at most `limit`."""
        if self.is_blocked(point):
            return 0.0
        x, y = self._place_of(point)
        least = min(limit / self.resolution, x, y, self.columns - x, self.rows - y)
        for row in range(math.floor(y - least), min(math.ceil(y + least), self.rows)):
            first, here = row * self.columns, row * self.columns + math.floor(x)
            left = self._blocked.rfind(1, first, here + 1)
            right = self._blocked.find(1, here, first + self.columns)
            for column in (found - first for found in (left, right) if found >= 0):
                across, up = max(column - x, x - column - 1, 0), max(row - y, y - row - 1, 0)
                least = min(least, math.hypot(across, up))
        return least * self.resolution

    def outline(self) -> list[tuple[Vec2, Vec2]]:
        """The edges between free and blocked space, in m. Each has the free side on its left."""
        width, blocked = self.columns, self._blocked
        rows = [blocked[row * width : (row + 1) * width] for row in range(self.rows)]
        columns = [blocked[column::width] for column in range(width)]
        at = self._point_at
        edges = [(at(start, row), at(end, row)) for row, start, end in _edges_between(rows)]
        return edges + [(at(x, end), at(x, start)) for x, start, end in _edges_between(columns)]

    def to_array(self) -> "NDArray[np.uint8]":
        """The cells as a read-only NumPy array, `[row, column]`."""
        import numpy as np  # only here, since a client needs only the standard library

        return np.frombuffer(self.cells, np.uint8).reshape(self.rows, self.columns)

    def mirrored(self) -> "OccupancyMap":
        """A copy, turned half a turn about the field's origin."""
        return replace(self, origin=-self.origin, yaw=math.remainder(self.yaw + math.pi, math.tau))

    def _has(self, column: int, row: int) -> bool:
        return 0 <= column < self.columns and 0 <= row < self.rows

    def _place_of(self, point: Pair) -> Vec2:
        """In cells from the origin."""
        return (point - self.origin).rotated(-self.yaw) / self.resolution

    def _point_at(self, x: float, y: float) -> Vec2:
        offset = Vec2(x * self.resolution, y * self.resolution)
        return self.origin + (offset.rotated(self.yaw) if self.yaw else offset)


def _edges_between(lines: list[bytes]) -> Iterator[tuple[int, int, int]]:
    """Each stretch where only one of two neighbouring lines of cells is blocked.

    Yields the later line's index, a start and an end. These rise if the later line is the free one.
    """
    size = len(lines[0])
    solid = int.from_bytes(b"\1" * size, "big")
    before = solid
    for index, line in enumerate([*(int.from_bytes(line, "big") for line in lines), solid]):
        # A byte for each pair of cells: 2 where only the earlier is blocked, 1 only the later.
        for found in re.finditer(b"(\2+)|\1+", (2 * before + line).to_bytes(size, "big")):
            start, end = found.span()
            yield (index, start, end) if found[1] else (index, end, start)
        before = line
