"""Unexpected errors: a plain message for the visitor, and a log entry that holds none of their data."""

import logging
import traceback

from hfc_core.messages import InputError

_UNEXPECTED = (
    "Something went wrong on our side, and this part could not be computed. The rest of the page still works; "
    "try again, or with other data or settings."
)


class WorkError(Exception):
    """Work failed through no fault of the input. The message is for the visitor."""


def explained(error: Exception) -> InputError | WorkError:
    return error if isinstance(error, InputError | WorkError) else logged(log_entry(error))


def log_entry(error: BaseException) -> str:
    """An exception's own message may quote the data, so only its type and place are given."""
    return f"Unexpected {type(error).__name__}\n{''.join(traceback.format_tb(error.__traceback__))}"


def logged(entry: str) -> WorkError:
    logging.getLogger("hfc").error(entry)
    return WorkError(_UNEXPECTED)
