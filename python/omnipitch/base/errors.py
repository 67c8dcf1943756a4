"""What omnipitch raises."""


class OmnipitchError(Exception):
    """The base class of every exception that omnipitch raises."""


class InputError(OmnipitchError, ValueError):
    """A file, an argument or a command is wrong, and the message says how."""


class ProtocolError(OmnipitchError):
    """The server refused something, or sent what the protocol does not allow."""


class ConnectionLostError(OmnipitchError, ConnectionError):
    """There is no server at the address, or it vanished before the end of the run."""
