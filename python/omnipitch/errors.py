"""What omnipitch raises and warns with. These are defined in `base`, where `wire` can use them."""

from omnipitch.base.errors import ConnectionLostError, InputError, OmnipitchError, ProtocolError
from omnipitch.base.warning import InputWarning

__all__ = ["ConnectionLostError", "InputError", "InputWarning", "OmnipitchError", "ProtocolError"]
