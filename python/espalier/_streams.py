"""Lets the native library read a path or a file object, and gives the trees that it makes of that."""

import ctypes
import io
import os
from collections.abc import Iterator
from typing import IO

from espalier._native import Handle, call
from espalier._tree import Tree

PathName = str | os.PathLike[str]
Source = PathName | IO[str] | IO[bytes]

_ReadFunction = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_int)
_FAILED = -1


class _FileReader:
    """Passes the content of a file object on. A text is passed on in UTF-8."""

    def __init__(self, file: IO[str] | IO[bytes]) -> None:
        # These methods return what a pipe has, and do not wait for more.
        is_live_text = isinstance(file, io.TextIOBase) and not file.seekable()
        self._read = file.readline if is_live_text else getattr(file, "read1", file.read)
        self._pending = b""
        self.error: BaseException | None = None

    def fill(self, buffer: int, size: int) -> int:
        """Put up to so many bytes in a buffer. An exception cannot pass through the library, so it is kept."""
        try:
            if not self._pending:
                content = self._read(size)
                self._pending = content.encode() if isinstance(content, str) else bytes(content)
            piece = self._pending[:size]
            self._pending = self._pending[size:]
            ctypes.memmove(buffer, piece, len(piece))
            return len(piece)
        except BaseException as error:
            self.error = error
            return _FAILED


def stream_trees(operation: str, source: Source, **arguments: object) -> Iterator[Tree]:
    """Start an operation on a source. Wrong arguments are reported at once, and wrong content when it is reached."""
    if isinstance(source, (str, os.PathLike)):
        return _take_trees(Handle(call(operation, path=source, **arguments)))
    if not hasattr(source, "read"):
        raise TypeError(f"source must be a path or a file object, not {type(source).__name__}")
    reader = _FileReader(source)
    callback = _ReadFunction(reader.fill)
    address = ctypes.cast(callback, ctypes.c_void_p).value
    return _take_trees(Handle(call(operation, callback=address, **arguments)), reader, callback)


def _take_trees(cursor: Handle, reader: _FileReader | None = None, callback: object = None) -> Iterator[Tree]:
    """Yield the trees of a cursor. The callback is a parameter because it must live as long as the cursor."""
    try:
        while (number := call("next tree", cursor=cursor)) is not None:
            yield Tree(Handle(number))
    except RuntimeError:
        if reader is not None and reader.error is not None:
            raise reader.error from None
        raise
    finally:
        cursor.release()
