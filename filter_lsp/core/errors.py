"""Failures that stop work on an input, as opposed to findings about a filter."""


class FilterLspError(Exception):
    """Bad settings, an unknown dialect or schema, or a file that cannot be read. The message is for the user."""


class TooLargeError(Exception):
    """A filter is past one of the limits; it is reported as `input-too-large`."""
