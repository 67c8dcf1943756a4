"""Planners and teams in Python for the omnipitch server.

The client needs only the standard library. `run`, `compare`, `Navigator` and `estimate` use the
compiled extension. `omnipitch.soccer` holds the skills for a team, `omnipitch.envs` the learning
environments, and `omnipitch.tournament` the tournament runner.
"""

import importlib
from typing import TYPE_CHECKING, Any

from omnipitch.agent import Agent
from omnipitch.client import Client, play
from omnipitch.command import Command, Commands
from omnipitch.drawing import Layer
from omnipitch.errors import (
    ConnectionLostError,
    InputError,
    InputWarning,
    OmnipitchError,
    ProtocolError,
)
from omnipitch.experiments import Comparison, Series, compare, compare_teams, run
from omnipitch.lidar import Lidar, Scan
from omnipitch.match import Event, MatchState, Play, RequestKind, Stage
from omnipitch.navigation import MoveRequest, Navigator, Uncertainty, Zone, estimate, uncertainty
from omnipitch.observation import Body, Observation, OwnBody
from omnipitch.occupancy_map import Cell, OccupancyMap
from omnipitch.operating import Operator
from omnipitch.server import Server, serve
from omnipitch.vec2 import Vec2
from omnipitch.world import BodyKind, Sight, Team, World

if TYPE_CHECKING:
    from omnipitch import envs as envs
    from omnipitch import soccer as soccer
    from omnipitch.log import Log, load_log

__version__ = "0.2.0"

__all__ = [
    "Agent",
    "Body",
    "BodyKind",
    "Cell",
    "Client",
    "Command",
    "Commands",
    "Comparison",
    "ConnectionLostError",
    "Event",
    "InputError",
    "InputWarning",
    "Layer",
    "Lidar",
    "Log",
    "MatchState",
    "MoveRequest",
    "Navigator",
    "Observation",
    "OccupancyMap",
    "OmnipitchError",
    "Operator",
    "OwnBody",
    "Play",
    "ProtocolError",
    "RequestKind",
    "Scan",
    "Series",
    "Server",
    "Sight",
    "Stage",
    "Team",
    "Uncertainty",
    "Vec2",
    "World",
    "Zone",
    "compare",
    "compare_teams",
    "estimate",
    "load_log",
    "play",
    "run",
    "serve",
    "uncertainty",
]


def __getattr__(name: str) -> Any:
    """Only those who use logs or environments wait for their libraries to load."""
    if name in {"Log", "load_log"}:
        return getattr(importlib.import_module("omnipitch.log"), name)
    if name in {"envs", "soccer"}:
        return importlib.import_module(f"omnipitch.{name}")
    raise AttributeError(f"module 'omnipitch' has no attribute {name!r}")
