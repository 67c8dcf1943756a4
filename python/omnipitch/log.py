"""Loads a log into NumPy arrays."""

import html
import json
import os
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from omnipitch import messages
from omnipitch.base.warning import warn
from omnipitch.client import Result
from omnipitch.errors import InputError, OmnipitchError, ProtocolError
from omnipitch.match import Event
from omnipitch.replay_page import replay_page
from omnipitch.wire import flat
from omnipitch.wire.log_records import Record, RecordKind, read_records
from omnipitch.world import World

Floats = NDArray[np.float32]

COMMAND = np.dtype(
    [
        ("mode", "<u4"),  # 0 local, 1 global, 2 wheels
        ("velocity", "<f4", 2),
        ("omega", "<f4"),
        ("wheels", "<f4", 4),
        ("kick_speed", "<f4"),
        ("kick_angle", "<f4"),
        ("dribbler", "<f4"),
    ]
)
_BODY = np.dtype(
    [
        ("position", "<f4", 2),
        ("heading", "<f4"),
        ("velocity", "<f4", 2),
        ("omega", "<f4"),
        ("present", "<u4"),
        ("command", COMMAND),
    ]
)
_BALL = np.dtype([("height", "<f4"), ("climb", "<f4"), ("roll_speed", "<f4"), ("bounced", "<u4")])
_WORD_SIZE = 4  # bytes


@dataclass(frozen=True, eq=False)
class Log:
    """A recorded run. Arrays are indexed by tick, from the log's first, and then by body.

    In a notebook it shows itself as a replay.
    """

    scenario: str
    """The scenario's name."""
    seed: int
    """The run's seed."""
    names: list[str]
    """The name of each body."""
    world: World = field(repr=False)
    """The field, the bodies and the robot models."""
    time: NDArray[np.float64] = field(repr=False)
    """Simulated time in s, `[tick]`."""
    position: Floats = field(repr=False)
    """Position in m, `[tick, body, 2]`."""
    velocity: Floats = field(repr=False)
    """Velocity in m/s, `[tick, body, 2]`."""
    heading: Floats = field(repr=False)
    """Heading in rad, `[tick, body]`."""
    omega: Floats = field(repr=False)
    """Turn rate in rad/s, `[tick, body]`."""
    present: NDArray[np.bool_] = field(repr=False)
    """Whether the body is on the field, `[tick, body]`."""
    ball_height: Floats = field(repr=False)
    """Height of the ball above the floor in m, `[tick]`."""
    commands: NDArray[np.void] = field(repr=False)
    """The command that led to each tick, `[tick, body]`, of dtype `COMMAND`."""
    events: list[Event] = field(repr=False)
    """The referee's events, in order."""
    result: Result | None = field(repr=False)
    """The run's result. None for a log that was cut short or converted from the league's."""
    _file: tuple[Path, int] | None = field(default=None, repr=False)  # and when it was last changed

    def id_of(self, name: str) -> int:
        """The index of the named body in the arrays. Raises `InputError` if there is none."""
        if name not in self.names:
            raise InputError(f"there is no body {name!r}; the log has {', '.join(self.names)}")
        return self.names.index(name)

    def _repr_html_(self) -> str | None:
        if self._file is None:
            return None
        path, changed_at = self._file
        try:
            if path.stat().st_mtime_ns != changed_at:
                raise InputError(f"{path} has changed since it was loaded")
            page = html.escape(replay_page(path))
        except (OmnipitchError, OSError) as error:
            return f"<pre>{html.escape(repr(self))}\nNo replay: {html.escape(str(error))}</pre>"
        frame = 'title="Replay" sandbox="allow-scripts" style="width:100%;height:560px;border:0"'
        return f'<iframe {frame} srcdoc="{page}"></iframe>'


def load_log(path: str | os.PathLike[str]) -> Log:
    """Reads a log that `--record` wrote.

    A log that was cut short loads as far as it goes, with a warning. The warnings of its scenario
    are given again. Raises `InputError` for a file that is missing, damaged or not a log.
    """
    try:
        return _assemble(path)
    except (ProtocolError, json.JSONDecodeError) as damage:
        raise InputError(f"{path} is damaged: {damage}") from None


def _assemble(path: str | os.PathLike[str]) -> Log:
    opening, closing = None, None
    blocks: list[NDArray[np.void]] = []
    events: list[Event] = []
    for record in read_records(path):
        if opening is None:
            if record.kind != RecordKind.OPENING:
                raise ProtocolError("the opening is misplaced")
            opening = flat.read(messages.LogOpening, record.data)
        elif record.kind == RecordKind.BLOCK:
            blocks.append(_unpack_block(record, len(opening.world.bodies)))
        elif record.kind == RecordKind.EVENTS:
            events += flat.read(messages.LogEvents, record.data).events
        elif record.kind == RecordKind.CLOSING:
            closing = flat.read(messages.LogClosing, record.data)
    if opening is None or not blocks:
        raise InputError(f"{path} was cut short before its first tick")

    rows = np.concatenate(blocks)
    time = (float(opening.first_tick) + np.arange(len(rows))) / opening.world.tick_rate
    if closing is None:
        warn(f"{path} was cut short after {time[-1]:g} s")
    result = json.loads(closing.result) if closing and closing.result else None
    if isinstance(result, dict):
        warn(*result.get("warnings", []))
    bodies = rows["bodies"]
    return Log(
        scenario=opening.scenario,
        seed=opening.seed,
        names=[body.name for body in opening.world.bodies],
        world=opening.world,
        time=time,
        position=bodies["position"],
        velocity=bodies["velocity"],
        heading=bodies["heading"],
        omega=bodies["omega"],
        present=bodies["present"] != 0,
        ball_height=rows["ball"]["height"],
        commands=bodies["command"],
        events=[event for event in events if event.time <= time[-1]],
        result=result,
        _file=(Path(path).absolute(), Path(path).stat().st_mtime_ns),
    )


def _unpack_block(record: Record, bodies: int) -> NDArray[np.void]:
    """Undoes the byte planes, the zigzag and the two differences down each column."""
    row = np.dtype([("bodies", _BODY, (bodies,)), ("ball", _BALL)])
    numbers = flat.read(messages.LogBlock, record.data).numbers
    if len(numbers) != record.ticks * row.itemsize:
        raise ProtocolError("a block does not hold what its header says")

    planes = np.frombuffer(numbers, np.uint8).reshape(_WORD_SIZE, row.itemsize // _WORD_SIZE, -1)
    zigzag = np.ascontiguousarray(planes.T).view("<u4")[..., 0]
    differences = (zigzag >> 1) ^ -(zigzag & 1)
    words = differences.cumsum(axis=0, dtype="<u4").cumsum(axis=0, dtype="<u4")
    return np.frombuffer(words.tobytes(), row)
