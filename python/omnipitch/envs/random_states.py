"""The states of NumPy's random generators, as bytes."""

import struct

import numpy as np

from omnipitch.errors import InputError

Randoms = list[np.random.Generator | None]
"""By world. None stands for a generator that is not yet seeded."""

# Whether it is seeded, its state, its increment, and whether and which 32 bits are left over.
_PCG64 = struct.Struct("<?16s16s?I")


def pack(randoms: Randoms) -> bytes:
    return b"".join([_pack_one(random) for random in randoms])


def unpack(packed: memoryview, randoms: Randoms) -> memoryview:
    """Replaces the states of `randoms`, and returns the bytes that follow theirs."""
    size = len(randoms) * _PCG64.size
    for index, fields in enumerate(_PCG64.iter_unpack(packed[:size])):
        is_seeded, state, increment, has_rest, rest = fields
        random = randoms[index]
        if not is_seeded:
            randoms[index] = None
            continue
        if random is None or not isinstance(random.bit_generator, np.random.PCG64):
            random = randoms[index] = np.random.Generator(np.random.PCG64(0))
        random.bit_generator.state = {
            "bit_generator": "PCG64",
            "state": {
                "state": int.from_bytes(state, "little"),
                "inc": int.from_bytes(increment, "little"),
            },
            "has_uint32": has_rest,
            "uinteger": rest,
        }
    return packed[size:]


def _pack_one(random: np.random.Generator | None) -> bytes:
    if random is None:
        return bytes(_PCG64.size)
    state = random.bit_generator.state
    if (kind := state["bit_generator"]) != "PCG64":
        raise InputError(f"np_random is a {kind}; a state holds only NumPy's default, PCG64")
    return _PCG64.pack(
        True,
        state["state"]["state"].to_bytes(16, "little"),
        state["state"]["inc"].to_bytes(16, "little"),
        state["has_uint32"],
        state["uinteger"],
    )
