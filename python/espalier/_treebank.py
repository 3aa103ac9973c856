"""Reading, writing and scoring trees."""

import io
import itertools
import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from espalier._errors import check_type
from espalier._native import Handle, call
from espalier._streams import PathName, Source, stream_trees
from espalier._tree import Tree, get_handle

_TREES_PER_CALL = 200


@dataclass(frozen=True)
class Accuracy:
    """How well parses match gold trees, in percent. Disc_f1 is the F1 over the phrases with a gap."""

    sentences: int
    precision: float
    recall: float
    f1: float
    disc_f1: float
    exact: float
    tags: float


def read(
    source: Source, *, format: str | None = None, encoding: str | None = None, transform: str | None = None
) -> Iterator[Tree]:
    """Yield the trees in a file, a folder or a file object. By default the format and the encoding are detected."""
    if isinstance(source, io.TextIOBase):
        encoding = "utf-8"
    return stream_trees("read", source, format=format, encoding=encoding, transform=transform)


def from_string(text: str, *, format: str | None = None) -> list[Tree]:
    """Return the trees in a string."""
    check_type("text", text, str)
    return list(read(io.StringIO(text), format=format))


def read_pickled(text: str) -> Tree:
    """Make a tree again from its pickle. Pickles name this function, so it must stay where it is."""
    return from_string(text, format="json")[0]


def write(trees: Tree | Iterable[Tree], path: PathName, *, format: str | None = None) -> None:
    """Write trees to a file, which appears only when it is whole. By default its extension picks the format."""
    handles = map(get_handle, [trees] if isinstance(trees, Tree) else trees)
    writer = Handle(call("start writing", path=os.fspath(path), format=format))
    try:
        while batch := list(itertools.islice(handles, _TREES_PER_CALL)):
            call("write", writer=writer, trees=batch)
        call("finish writing", writer=writer)
    finally:
        writer.release()


def evaluate(gold: Iterable[Tree], parses: Iterable[Tree], *, parameters: PathName | None = None) -> Accuracy:
    """Score parses without the root and punctuation, unless a parameter file of EVALB or disco-dop says otherwise."""
    gold_handles = list(map(get_handle, gold))
    parse_handles = list(map(get_handle, parses))
    return Accuracy(**call("evaluate", gold=gold_handles, parses=parse_handles, parameters=parameters))
