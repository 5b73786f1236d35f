"""The refusals that a user may see. Each message names the place, the cause and the cure."""


class PmpxlError(Exception):
    """Something that the user can put right."""


class WrongKind(PmpxlError):
    """A wrong kind of input: #VALUE! in a cell."""


class OutOfRange(PmpxlError):
    """A value out of range, or a fit that does not exist: #NUM! in a cell."""
