"""What an agent is, and how it is called: the same over a socket and in this process."""

from collections.abc import Callable
from typing import TypeVar, cast

from omnipitch import command, messages
from omnipitch.command import Commands
from omnipitch.observation import Observation

Agent = Callable[[Observation], Commands] | type[Callable[[Observation], Commands]]
"""A planner or a team: a function from an observation to commands.

One with a memory is a class with such a `__call__`. Each seat of each run gets a new instance.
"""

_Function = TypeVar("_Function", bound=Callable[..., object])


def instance_of(agent: _Function | type[_Function]) -> _Function:
    """A new instance of a class; anything else as it is."""
    return cast(Callable[[], _Function], agent)() if isinstance(agent, type) else agent


def drawn_layers(seen: Observation) -> list[messages.Layer]:
    return [
        messages.Layer(name, layer.shapes) for name, layer in seen.layers.items() if layer.shapes
    ]


def encode_answer(seen: Observation, turn: int, commands: Commands) -> bytes:
    """The message with `commands` and all that was drawn. `seen` keeps it for the estimator."""
    orders = command.to_wire(commands, seen.briefing.own, seen.briefing.mirrored)
    seen.answer = bytes(messages.encode(messages.Commands(turn, orders, drawn_layers(seen))))
    return seen.answer


def adopt(seen: Observation, message: bytes) -> dict[int, command.Command]:
    """The commands in a message from the C++ parts, by id. Its drawings go onto `seen`."""
    received = messages.decode_as(messages.Commands, message)
    for layer in received.layers:
        seen.draw(layer.name).shapes += layer.shapes
    mirror = seen.briefing.mirrored
    return {order.body: command.from_wire(order, mirror) for order in received.commands}
