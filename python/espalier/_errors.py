"""The exceptions of the package."""

from typing import Any


class InputError(ValueError):
    """A file or a text cannot be used as it is. The message reads "file:line: what is wrong"."""

    file: str | None = None
    line: int | None = None


class QueryError(ValueError):
    """A query is malformed, or takes too much work. If the fault is at one place, position says where, from zero."""

    position: int | None = None


_BUILT_IN = {"value": ValueError, "system": OSError, "memory": MemoryError}


def create_exception(error: dict[str, Any]) -> Exception:
    """Make the exception that the native library describes."""
    if error["kind"] == "input":
        input_error = InputError(error["message"])
        input_error.file = error["file"]
        input_error.line = error["line"]
        return input_error
    if error["kind"] == "query":
        query_error = QueryError(error["message"])
        query_error.position = error["position"]
        return query_error
    return _BUILT_IN.get(error["kind"], RuntimeError)(error["message"])


def check_type(name: str, value: object, kind: type) -> None:
    """Raise a TypeError that names a parameter, unless its value is of a kind."""
    if not isinstance(value, kind):
        raise TypeError(f"{name} must be {kind.__name__}, not {type(value).__name__}")
