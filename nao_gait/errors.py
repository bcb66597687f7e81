"""The one kind of error that users see without a traceback."""


class UserError(Exception):
    """Something in the set-up or input is wrong. The message names the cause and, if it can, the cure."""
