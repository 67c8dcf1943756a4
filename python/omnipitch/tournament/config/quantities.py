"""The numbers that a key accepts, and the other units that people take it to have."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple


class Unit(NamedTuple):
    symbol: str
    mistaken_for: Mapping[str, float]  # how many of this unit each other one is


SECONDS = Unit("s", {"milliseconds": 1e-3})
MEBIBYTES = Unit("MiB", {"GiB": 2**10, "KiB": 2**-10, "bytes": 2**-20})


@dataclass(frozen=True)
class Quantity:
    """A number outside `usual` is accepted, but may be in another unit."""

    unit: Unit
    low: float
    high: float
    usual: tuple[float, float] = (0.0, math.inf)

    def __str__(self) -> str:
        return f"a number from {self.low:g} to {self.high:g} {self.unit.symbol}"

    def accepts(self, number: float) -> bool:
        return self.low <= number <= self.high

    def is_usual(self, number: float) -> bool:
        return self.accepts(number) and self.usual[0] <= number <= self.usual[1]

    def suggest_unit(self, number: float) -> str:
        """The units in which an unusual number would be usual. Empty if there are none."""
        if self.is_usual(number):
            return ""
        guesses = [
            f"in {name}, which would be {number * factor:g}"
            for name, factor in self.unit.mistaken_for.items()
            if self.is_usual(number * factor)
        ]
        return f"it may be {', or '.join(guesses)}" if guesses else ""
