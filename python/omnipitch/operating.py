"""Pauses, steps, saves and restores a server."""

import itertools
import os

from omnipitch import messages
from omnipitch.client import greet
from omnipitch.errors import InputError, ProtocolError
from omnipitch.wire.connection import DEFAULT_HOST, Connection, parse_address
from omnipitch.world import Team

_MOST_TICKS = (1 << 32) - 1  # in one step
_LARGEST_STATE_MIB = 63


class Operator:
    """Controls a server's run, as `omnipitch control` does::

        with Operator("localhost:7460") as operator:
            state = operator.get_state()
            operator.step(600)
            operator.set_state(state)

    Each call waits until the server has done it. One that it refuses raises `InputError`.
    """

    def __init__(
        self, address: str | None = None, *, token: str | None = None, patience: float = 10.0
    ) -> None:
        """What is not given comes from OMNIPITCH_ADDRESS and OMNIPITCH_TOKEN.

        `patience` is the seconds to wait for a server to start.
        """
        hello = messages.Hello(
            version=messages.PROTOCOL_VERSION,
            role=messages.Role.OPERATOR,
            team=Team.NEITHER,
            body="",
            token=os.environ.get("OMNIPITCH_TOKEN", "") if token is None else token,
            understands_maps=True,
        )
        server = parse_address(address or os.environ.get("OMNIPITCH_ADDRESS") or DEFAULT_HOST)
        self._request_numbers = itertools.count(1)
        self._connection = Connection(server, patience)
        try:
            greet(self._connection, hello)
        except BaseException:
            self.close()
            raise

    def pause(self) -> int:
        """Stops the clock. Returns the run's tick."""
        return self._request(messages.Pause()).tick

    def resume(self) -> int:
        """Starts the clock. Returns the run's tick."""
        return self._request(messages.Resume()).tick

    def step(self, ticks: int = 1) -> int:
        """Runs that many more ticks, and then pauses. Returns the run's tick."""
        if not 0 <= ticks <= _MOST_TICKS:
            raise InputError(f"ticks is {ticks}; expected 0 to {_MOST_TICKS}")
        return self._request(messages.Step(ticks)).tick

    def get_state(self) -> bytes:
        """All that the rest of the run depends on, but for what its clients remember."""
        return self._request(messages.SaveState()).state

    def set_state(self, state: bytes) -> int:
        """Goes on from a state of the same build, scenario and user. Returns the run's tick."""
        if not isinstance(state, bytes | bytearray | memoryview):
            raise InputError(f"the state is a {type(state).__name__}; expected bytes")
        if len(state) > _LARGEST_STATE_MIB << 20:
            raise InputError(f"a state that is sent may have at most {_LARGEST_STATE_MIB} MiB")
        return self._request(messages.RestoreState(state)).tick

    def close(self) -> None:
        """Closes the connection. A `with` block does this for you."""
        self._connection.close()

    def __enter__(self) -> "Operator":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _request(self, action: messages.Action) -> messages.Done:
        number = next(self._request_numbers)
        self._connection.send(messages.encode(messages.control(number, action)))
        while True:
            match answer := messages.decode(self._connection.receive() or b""):
                case messages.Done() if answer.request == number:
                    return answer
                case messages.Error(fatal=True):
                    raise ProtocolError(f"the server says: {answer.message}")
                case messages.Error() if answer.request == number:
                    raise InputError(answer.message)
