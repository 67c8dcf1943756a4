"""Planners and teams in Python for the omnipitch server.

What is imported here needs only the standard library. `omnipitch.envs` holds the learning
environments, and `omnipitch.tournament` the tournament runner.
"""

import importlib
from typing import TYPE_CHECKING, Any

from omnipitch.client import Client, play
from omnipitch.command import Command, Commands
from omnipitch.drawing import Layer
from omnipitch.errors import ConnectionLostError, InputError, OmnipitchError, ProtocolError
from omnipitch.lidar import Lidar, Scan
from omnipitch.match import Event, MatchState, Play, RequestKind, Stage
from omnipitch.observation import Body, Observation, OwnBody
from omnipitch.occupancy_map import Cell, OccupancyMap
from omnipitch.operating import Operator
from omnipitch.server import Server, serve
from omnipitch.vec2 import Vec2
from omnipitch.world import BodyKind, Sight, Team, World

if TYPE_CHECKING:
    from omnipitch import envs as envs
    from omnipitch.log import Log, load_log

__version__ = "0.1.0"

__all__ = [
    "Body",
    "BodyKind",
    "Cell",
    "Client",
    "Command",
    "Commands",
    "ConnectionLostError",
    "Event",
    "InputError",
    "Layer",
    "Lidar",
    "Log",
    "MatchState",
    "Observation",
    "OccupancyMap",
    "OmnipitchError",
    "Operator",
    "OwnBody",
    "Play",
    "ProtocolError",
    "RequestKind",
    "Scan",
    "Server",
    "Sight",
    "Stage",
    "Team",
    "Vec2",
    "World",
    "load_log",
    "play",
    "serve",
]


def __getattr__(name: str) -> Any:
    """Only those who use logs or environments wait for their libraries to load."""
    if name in {"Log", "load_log"}:
        return getattr(importlib.import_module("omnipitch.log"), name)
    if name == "envs":
        return importlib.import_module("omnipitch.envs")
    raise AttributeError(f"module 'omnipitch' has no attribute {name!r}")
