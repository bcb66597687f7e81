"""The errors that are the user's to fix, and so are shown without a traceback."""


class UserError(Exception):
    """Its message names the cause."""


class FileError(UserError, ValueError):
    """What is wrong with a file's content. Whoever knows what the file is for puts its name in front."""
