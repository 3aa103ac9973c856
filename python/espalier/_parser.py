"""Parsers, and the built-in models."""

import os
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from types import MappingProxyType
from typing import TypeVar

from espalier._errors import check_type
from espalier._native import FOLDER, Handle, call
from espalier._streams import PathName, Source, stream_trees
from espalier._tree import Token, Tree

_Item = TypeVar("_Item")

# So much input goes to the library at a time: enough to keep several cores busy.
_WORDS_PER_CALL = 50_000
_CHARACTERS_PER_CALL = 6 * _WORDS_PER_CALL

# The language of a text is told from so many characters at its start.
_SAMPLE_LENGTH = 10_000


class Parser:
    """A trained parser. Threads may share one, and then parse at the same time."""

    def __init__(self, path: PathName) -> None:
        """Load a model file. Loading runs nothing that is in the file."""
        description = call("load", path=os.fspath(path))
        self._handle = Handle(description["handle"])
        self.family: str = description["family"]
        self.settings: Mapping[str, str] = MappingProxyType(description["settings"])
        self.tags: tuple[str, ...] = tuple(description["tags"])
        self.predicts_lemmas: bool = description["predicts_lemmas"]

    def parse(self, text: str, *, threads: int | None = None) -> list[Tree]:
        """Cut running text into sentences and words, and return a tree for each sentence."""
        check_type("text", text, str)
        return next(self.parse_many([text], threads=threads))

    def parse_many(self, texts: Iterable[str], *, threads: int | None = None) -> Iterator[list[Tree]]:
        """Yield the trees of each text. This is much faster than a call of parse for each short text."""
        if isinstance(texts, str):
            raise TypeError("texts must be several strings; for one, use parse")
        for batch in _group(map(_check_text, texts), len, _CHARACTERS_PER_CALL):
            answer = call("parse texts", parser=self._handle, texts=batch, threads=threads)
            yield from [[Tree(Handle(number)) for number in numbers] for numbers in answer]

    def parse_sentence(self, words: Sequence[str | Token]) -> Tree:
        """Parse one sentence that is cut into words already. The tags that tokens have are kept and used."""
        return next(self.parse_sentences([words]))

    def parse_sentences(
        self, sentences: Iterable[Sequence[str | Token]], *, threads: int | None = None
    ) -> Iterator[Tree]:
        """Yield a tree for each sentence. This is much faster than a call of parse_sentence for each."""
        for batch in _group(map(_check_sentence, sentences), len, _WORDS_PER_CALL):
            answer = call("parse sentences", parser=self._handle, sentences=batch, threads=threads)
            yield from [Tree(Handle(number)) for number in answer]

    def parse_stream(self, source: Source, *, threads: int | None = None) -> Iterator[Tree]:
        """Yield the trees of the running text at a path or in a file object, which may be of any length."""
        return stream_trees("parse stream", source, parser=self._handle, threads=threads)

    def __repr__(self) -> str:
        return f"<Parser {self.family}>"


_built_in: dict[str, Parser] = {}
_loading = threading.Lock()


def load(model: PathName) -> Parser:
    """Return a built-in parser ("de", "nl", "en" or "en-large"), or load a model file."""
    files = {path.stem: path for path in (FOLDER / "models").glob("*.espalier")}
    if not isinstance(model, str) or model not in files:
        return Parser(model)
    with _loading:
        if model not in _built_in:
            _built_in[model] = Parser(files[model])
        return _built_in[model]


def parse(text: str) -> list[Tree]:
    """Parse running text with the built-in model of its language. A text too short to tell is taken for Dutch."""
    check_type("text", text, str)
    return load(call("identify language", text=text[:_SAMPLE_LENGTH])).parse(text)


def _check_text(text: str) -> str:
    check_type("a text", text, str)
    return text


def _check_sentence(words: Sequence[str | Token]) -> list[str | Token]:
    if isinstance(words, str):
        raise TypeError("a sentence must be a list of words; for running text, use parse or parse_many")
    checked = list(words)
    for word in checked:
        if not isinstance(word, (str, Token)):
            raise TypeError(f"a word must be str or Token, not {type(word).__name__}")
    return checked


def _group(items: Iterable[_Item], size_of: Callable[[_Item], int], limit: int) -> Iterator[list[_Item]]:
    """Cut items into lists, each of which ends when its sizes add up to a limit. An empty item counts as one."""
    batch: list[_Item] = []
    size = 0
    for item in items:
        batch.append(item)
        size += max(size_of(item), 1)
        if size >= limit:
            yield batch
            batch = []
            size = 0
    if batch:
        yield batch
