"""Ratings on the Elo scale, from all games at once, so that their order plays no part.

The model is Bradley and Terry's: i beats j with probability 1 / (1 + exp(s_j - s_i)), and a draw
is half a win. A normal prior keeps the strength of an unbeaten team finite. The interval is from
the curvature of the posterior at its peak.
"""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

AVERAGE = 1500.0
PRIOR_DEVIATION = 400.0  # rating points

_POINTS_PER_STRENGTH = 400 / math.log(10)
_Z_95 = 1.959964
_MAX_STEPS = 100
_TOLERANCE = 1e-10


class Estimate(NamedTuple):
    """With its 95% interval."""

    value: float
    low: float
    high: float


def rate(entrants: int, games: Iterable[tuple[int, int, float]]) -> list[Estimate]:
    """Each game is two entrants and the first one's share of the win."""
    wins = np.zeros((entrants, entrants))
    for first, second, share in games:
        wins[first, second] += share
        wins[second, first] += 1 - share
    played = wins + wins.T
    prior = (_POINTS_PER_STRENGTH / PRIOR_DEVIATION) ** 2

    strength = np.zeros(entrants)
    for _ in range(_MAX_STEPS):  # Newton's method, in steps of 1 at most
        chance = 1 / (1 + np.exp(strength[None, :] - strength[:, None]))
        information = played * chance * (1 - chance)
        curvature = np.diag(information.sum(axis=1) + prior) - information
        step = np.linalg.solve(curvature, (wins - played * chance).sum(axis=1) - prior * strength)
        longest = np.abs(step).max()
        strength += step / max(1.0, longest)
        if longest < _TOLERANCE:
            break

    # Games tell only differences, so each interval is for the lead over the field's average.
    centring = np.eye(entrants) - 1 / entrants
    variance = np.diag(centring @ np.linalg.inv(curvature) @ centring)
    ratings = AVERAGE + _POINTS_PER_STRENGTH * strength
    margins = _Z_95 * _POINTS_PER_STRENGTH * np.sqrt(variance)
    return [
        Estimate(rating, rating - margin, rating + margin)
        for rating, margin in zip(ratings.tolist(), margins.tolist(), strict=True)
    ]


def share_of(successes: int, trials: int) -> Estimate:
    """With Wilson's score interval."""
    if trials == 0:
        return Estimate(0.0, 0.0, 1.0)
    centre = (successes + _Z_95**2 / 2) / (trials + _Z_95**2)
    spread = math.sqrt(successes * (trials - successes) / trials + _Z_95**2 / 4)
    margin = _Z_95 * spread / (trials + _Z_95**2)
    return Estimate(successes / trials, max(0.0, centre - margin), min(1.0, centre + margin))
