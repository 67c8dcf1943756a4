"""The exceptions that omnipitch raises. They are defined in `base`, where `wire` can use them."""

from omnipitch.base.errors import ConnectionLostError, InputError, OmnipitchError, ProtocolError

__all__ = ["ConnectionLostError", "InputError", "OmnipitchError", "ProtocolError"]
