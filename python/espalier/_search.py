"""Finding constructions in trees."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Literal

from espalier._errors import check_type
from espalier._native import Handle, call
from espalier._tree import Node, Row, Tree, get_handle


@dataclass(frozen=True)
class Hit:
    """A node that matches the first node of a query, with the nodes that the query names."""

    node: Node
    named: Mapping[str, Node]

    @property
    def tree(self) -> Tree:
        """The tree that the hit is in."""
        return self.node.tree

    def row(self) -> Row:
        """Return the row of the node, with its sentence as context, and the text of each named node as "=name"."""
        named = {f"={name}": node.text for name, node in self.named.items()}
        return {**self.node.row(), "context": self.tree.text, **named}

    def _repr_svg_(self) -> str:
        return self.tree.draw("svg")


class Query:
    """A pattern in Tregex, TIGERSearch or XPath. By default its language is detected. Threads may share one."""

    def __init__(
        self, text: str, *, syntax: Literal["tregex", "tiger", "xpath"] | None = None, macros: str | None = None
    ) -> None:
        check_type("text", text, str)
        self._handle = Handle(call("compile query", text=text, syntax=syntax, macros=macros))
        self._text = text

    def find(self, trees: Tree | Iterable[Tree]) -> Iterator[Hit]:
        """Yield the hits in a tree or in many, each once."""
        for tree in [trees] if isinstance(trees, Tree) else trees:
            for index, named in call("find", query=self._handle, tree=get_handle(tree)):
                yield Hit(Node(tree, index), {name: Node(tree, other) for name, other in named.items()})

    def __repr__(self) -> str:
        return f"Query({self._text!r})"


def search(query: str, trees: Tree | Iterable[Tree]) -> Iterator[Hit]:
    """Yield the hits of a query in a tree or in many."""
    return Query(query).find(trees)
