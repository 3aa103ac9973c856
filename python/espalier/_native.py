"""The calls to the native library, which does all the work. Each call lets other threads run."""

import ctypes
import json
import os
import threading
from pathlib import Path
from typing import Any

from espalier._errors import create_exception

FOLDER = Path(__file__).parent


class _Library:
    """The build of the library that suits this processor, and the process that has loaded it."""

    def __init__(self) -> None:
        library = ctypes.CDLL(str(next(FOLDER.glob("library.*"))))
        wider = next(FOLDER.glob("library-avx512.*"), None)
        if wider is not None and library.espalier_has_avx512():
            library = ctypes.CDLL(str(wider))
        self.call = ctypes.CFUNCTYPE(ctypes.c_void_p, ctypes.c_char_p, ctypes.c_ssize_t)(("espalier_call", library))
        self.free = ctypes.CFUNCTYPE(None, ctypes.c_void_p)(("espalier_free", library))
        self.release = ctypes.CFUNCTYPE(None, ctypes.c_int64)(("espalier_release", library))
        self.is_forked = False
        if hasattr(os, "register_at_fork"):
            os.register_at_fork(after_in_child=lambda: setattr(self, "is_forked", True))


_library: _Library | None = None
_loading = threading.Lock()


def _get_library() -> _Library:
    """Load the library at its first use, so that a process which has only imported the package may still fork."""
    global _library
    if _library is None:
        with _loading:
            _library = _library or _Library()
    if _library.is_forked:
        # The library's own threads do not survive a fork, and it would wait for them for ever.
        raise RuntimeError(
            "Espalier cannot be used in a process that was forked after its first use; "
            'use threads, or multiprocessing.get_context("spawn")'
        )
    return _library


class Handle:
    """An object of the library, which lives for as long as this does."""

    __slots__ = ("number", "_library")

    def __init__(self, number: int) -> None:
        self.number = number
        self._library = _get_library()

    def __del__(self) -> None:
        self.release()

    def __reduce__(self) -> str:
        raise TypeError("this object belongs to one process, and cannot be pickled or copied")

    def release(self) -> None:
        """Free the object now. Doing so twice does no harm."""
        if not self._library.is_forked:
            self._library.release(self.number)


def _encode(value: object) -> int | str:
    if isinstance(value, Handle):
        return value.number
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    raise TypeError(f"unexpected {type(value).__name__}")


_encoder = json.JSONEncoder(ensure_ascii=False, allow_nan=False, default=_encode)


def call(operation: str, **arguments: object) -> Any:
    """Carry out one of the library's operations, and return its result or raise its error."""
    library = _get_library()
    request = _encoder.encode({"operation": operation, **arguments}).encode()
    address = library.call(request, len(request))
    if address is None:
        raise MemoryError
    try:
        answer = json.loads(ctypes.string_at(address).decode())
    finally:
        library.free(address)
    if "error" in answer:
        raise create_exception(answer["error"])
    return answer["result"]
