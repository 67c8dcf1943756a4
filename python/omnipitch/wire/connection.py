"""A TCP connection that carries whole messages."""

import contextlib
import select
import socket
import time
from typing import NamedTuple

from omnipitch.base.errors import ConnectionLostError, InputError, ProtocolError

DEFAULT_HOST = "127.0.0.1"
DEFAULT_PORT = 7460

_HEADER_SIZE = 4  # the length, little-endian
_LARGEST_MESSAGE = 1 << 26
_READ_SIZE = 1 << 16
_CONNECT_TIMEOUT = 10.0  # s
_RETRY_PAUSE = 0.05  # s


class Address(NamedTuple):
    host: str
    port: int

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"


def parse_address(text: str) -> Address:
    """From HOST:PORT, HOST, PORT or [IPV6]:PORT."""
    host, port = text, str(DEFAULT_PORT)
    if text.isdecimal():
        host, port = "", text
    elif text.count(":") == 1 or "]:" in text:
        host, _, port = text.rpartition(":")
    if not port.isdecimal() or not 0 < int(port) < 1 << 16:
        raise InputError(f"{text!r} is no address; expected HOST:PORT, with a port from 1 to 65535")
    return Address(host.strip("[]") or DEFAULT_HOST, int(port))


class Connection:
    def __init__(self, address: Address, patience: float) -> None:
        """Keeps trying for `patience` seconds, in case the server is still starting."""
        self.address = address
        self._socket = _connect(address, time.monotonic() + patience)
        self._socket.settimeout(None)
        self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._buffer = bytearray()

    def send(self, message: bytes | bytearray) -> None:
        """A broken connection shows in `receive`, after whatever the server had still to say."""
        with contextlib.suppress(ConnectionError):
            self._socket.sendall(len(message).to_bytes(_HEADER_SIZE, "little") + message)

    def receive(self, timeout: float | None = None) -> bytes | None:
        """The next message; None if the server is silent for `timeout` seconds."""
        while (message := self._take_message()) is None:
            if timeout is not None and not select.select([self._socket], [], [], timeout)[0]:
                return None
            try:
                received = self._socket.recv(_READ_SIZE)
            except ConnectionError:
                received = b""
            if not received:
                raise ConnectionLostError(f"the server at {self.address} closed the connection")
            self._buffer += received
        return message

    def close(self) -> None:
        self._socket.close()

    def _take_message(self) -> bytes | None:
        if len(self._buffer) < _HEADER_SIZE:
            return None
        size = int.from_bytes(self._buffer[:_HEADER_SIZE], "little")
        if size > _LARGEST_MESSAGE:
            raise ProtocolError(f"whatever listens at {self.address} does not answer as omnipitch")
        if len(self._buffer) < _HEADER_SIZE + size:
            return None
        message = bytes(self._buffer[_HEADER_SIZE : _HEADER_SIZE + size])
        del self._buffer[: _HEADER_SIZE + size]
        return message


def _connect(address: Address, deadline: float) -> socket.socket:
    while True:
        try:
            connected = socket.create_connection(address, _CONNECT_TIMEOUT)
            # Trying a free local port again and again can join the socket to itself.
            if connected.getsockname() != connected.getpeername():
                return connected
            connected.close()
        except OSError as error:
            if not isinstance(error, ConnectionRefusedError) or time.monotonic() >= deadline:
                raise ConnectionLostError(
                    f"cannot connect to {address}: {error.strerror or error}. "
                    "Is 'omnipitch serve' running there?"
                ) from None
        time.sleep(_RETRY_PAUSE)
