"""Draws a world into an array. It needs no display, and no build of the viewer."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from omnipitch.envs.worlds import Worlds

Picture = NDArray[np.uint8]

_LONGER_SIDE = 640  # pixels
_BLOCK = 16  # pixels; video encoders want sides that are multiples of this
_BORDER = 1.5  # pixels, in which the boundary wall shows


class Painter:
    """Fits the field into a picture. It looks as in the viewer, but has no text."""

    def __init__(self, worlds: Worlds) -> None:
        self._worlds = worlds
        low, high = worlds.world.bounds
        extent = high - low
        scale = (_LONGER_SIDE - 2 * _BORDER) / max(extent)  # pixels in a metre
        width, height = (_BLOCK * math.ceil(side * scale / _BLOCK) for side in extent)
        self._shape = (height, width, 3)
        self._renderer = worlds.renderer(width, height, scale)

    def __reduce__(self) -> tuple[Any, ...]:
        return Painter, (self._worlds,)

    def paint(self, index: int) -> Picture:
        """A new array, which shows that world as it is now."""
        return np.frombuffer(self._renderer.render(index), np.uint8).reshape(self._shape).copy()
