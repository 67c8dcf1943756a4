"""The bytes of `get_state`. docs/reference/states.md gives the layout."""

import json
import struct
import zlib
from typing import Any

import numpy as np

from omnipitch.errors import InputError

_SIGNATURE = b"omnipitch environment state\n"
_FORMAT = 1
_NUMBER = struct.Struct("<I")


def pack(header: dict[str, Any], worlds: list[bytes]) -> bytes:
    """`header` is what the environment keeps in Python, as JSON can hold it."""
    parts = [json.dumps(header, separators=(",", ":")).encode(), *worlds]
    body = b"".join(
        [_SIGNATURE, _NUMBER.pack(_FORMAT), *(_NUMBER.pack(len(part)) + part for part in parts)]
    )
    return body + _NUMBER.pack(zlib.crc32(body))


def unpack(state: bytes) -> tuple[dict[str, Any], list[bytes]]:
    """The arguments of `pack`. Raises `InputError` for anything else."""
    if not isinstance(state, bytes | bytearray | memoryview):
        raise InputError(f"the state is a {type(state).__name__}; expected bytes from get_state()")
    state = bytes(state)
    if not state.startswith(_SIGNATURE):
        raise InputError("these bytes are no state of an environment")
    try:
        (version,) = _NUMBER.unpack_from(state, len(_SIGNATURE))
        if version > _FORMAT:
            raise InputError(f"the state has format {version}; this release reads up to {_FORMAT}")
        body, checksum = state[: -_NUMBER.size], state[-_NUMBER.size :]
        if _NUMBER.pack(zlib.crc32(body)) == checksum:
            header, *worlds = _split(body, len(_SIGNATURE) + _NUMBER.size)
            return dict(json.loads(header)), worlds
    except InputError:
        raise
    except (struct.error, TypeError, ValueError):
        pass
    raise InputError("the state is damaged or cut short")


def state_of(random: np.random.Generator | None) -> Any:
    """As JSON can hold it. None stands for a generator that is not yet seeded."""
    if random is None:
        return None
    return json.loads(json.dumps(random.bit_generator.state, default=np.ndarray.tolist))


def generator_in(state: Any) -> np.random.Generator | None:
    """The inverse of `state_of`."""
    if state is None:
        return None
    kinds = {kind.__name__: kind for kind in np.random.BitGenerator.__subclasses__()}
    bits = kinds[state["bit_generator"]](0)
    bits.state = state
    return np.random.Generator(bits)


def _split(body: bytes, start: int) -> list[bytes]:
    parts = []
    while start < len(body):
        (size,) = _NUMBER.unpack_from(body, start)
        start += _NUMBER.size + size
        parts.append(body[start - size : start])
    return parts
