"""Trees, their nodes and their words."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from espalier._errors import check_type
from espalier._native import Handle, call

if TYPE_CHECKING:
    import nltk

Row = dict[str, str | int | float | bool | None]


class Token(NamedTuple):
    """A word with its annotation. In parsed text, offset is the index of its first character."""

    word: str
    tag: str | None = None
    lemma: str | None = None
    morphology: str | None = None
    offset: int | None = None


class NodeData(NamedTuple):
    """What the library says of a node. Other nodes are given by their index."""

    label: str
    function: str | None
    parent: int | None
    children: list[int]
    head: int | None
    is_discontinuous: bool
    confidence: float | None
    secondary_edges: list[tuple[int, str | None]]


@dataclass(frozen=True)
class TreeData:
    """What the library says of a tree."""

    id: str | None
    comment: str | None
    source: str | None
    confidence: float | None
    is_fallback: bool
    nodes: tuple[NodeData, ...]


class Tree:
    """A tree whose branches may cross. It never changes, and threads may share it."""

    def __init__(self, handle: Handle) -> None:
        check_type("handle", handle, Handle)
        self._handle = handle

    @cached_property
    def _data(self) -> TreeData:
        fields = call("describe tree", tree=self._handle)
        fields["nodes"] = tuple(map(NodeData._make, fields["nodes"]))
        return TreeData(**fields)

    @property
    def id(self) -> str | None:
        """The identifier that a treebank gives the sentence."""
        return self._data.id

    @property
    def comment(self) -> str | None:
        """The comment that a treebank has on the sentence."""
        return self._data.comment

    @property
    def source(self) -> str | None:
        """The file that the sentence came from."""
        return self._data.source

    @property
    def confidence(self) -> float | None:
        """For a tree from the neural parser, the estimated probability that it is wholly right."""
        return self._data.confidence

    @property
    def is_fallback(self) -> bool:
        """Whether the parser found no parse within its limits, and made do with this tree."""
        return self._data.is_fallback

    @cached_property
    def tokens(self) -> tuple[Token, ...]:
        """The words with their tags and lemmas, in order."""
        return tuple(map(Token._make, call("list tokens", tree=self._handle)))

    @property
    def text(self) -> str:
        """The words, with spaces between."""
        return " ".join(token.word for token in self.tokens)

    @property
    def nodes(self) -> list[Node]:
        """Every node: the words in order, and then the phrases, each after its children. The root is the last."""
        return [Node(self, index) for index in range(len(self._data.nodes))]

    @property
    def root(self) -> Node:
        """The node that stands for the whole sentence."""
        return Node(self, len(self._data.nodes) - 1)

    @property
    def constituents(self) -> list[Node]:
        """The phrases without the root, each after its children."""
        first = len(self.tokens)
        return self.nodes[first:-1]

    @property
    def is_discontinuous(self) -> bool:
        """Whether any phrase is."""
        return any(node.is_discontinuous for node in self._data.nodes)

    def draw(self, medium: Literal["text", "svg", "html", "tikz"] = "text") -> str:
        """Return a drawing of the tree, as a whole document."""
        check_type("medium", medium, str)
        return str(call("draw tree", tree=self._handle, medium=medium))

    def to_string(self, format: str = "discbracket") -> str:
        """Return the tree as a file of a format would have it."""
        check_type("format", format, str)
        return str(call("format tree", tree=self._handle, format=format))

    def transform(self, transforms: str) -> Tree:
        """Return the tree after transforms, which are named as on the command line: "attach-punct,raise-nodes"."""
        check_type("transforms", transforms, str)
        return Tree(Handle(call("transform tree", tree=self._handle, transforms=transforms)))

    def to_nltk(self) -> nltk.Tree:
        """Return the tree as NLTK's, which cannot have crossing branches. Punctuation moves to make no gap."""
        import nltk

        if self.is_discontinuous:
            raise ValueError('the tree has crossing branches; remove them with transform("attach-punct,raise-nodes")')
        data = self.transform("attach-punct")._data
        converted = [nltk.Tree(node.label, [token.word]) for node, token in zip(data.nodes, self.tokens)]
        first_phrase = len(converted)
        for node in data.nodes[first_phrase:]:
            converted.append(nltk.Tree(node.label, [converted[child] for child in node.children]))
        return converted[-1]

    def rows(self) -> list[Row]:
        """Return a row of a data frame for each node."""
        return [node.row() for node in self.nodes]

    def __str__(self) -> str:
        return self.to_string().split("\t")[0].rstrip("\n")

    def __repr__(self) -> str:
        return f"<Tree {self.text!r}>"

    def __reduce__(self) -> tuple[Any, ...]:
        from espalier._treebank import read_pickled

        return read_pickled, (self.to_string("json"),)

    def _repr_svg_(self) -> str:
        return self.draw("svg")


@dataclass(frozen=True, repr=False)
class Node:
    """A phrase or a word. Its index is its place in the tree's nodes, and so for a word its position."""

    tree: Tree
    index: int

    @property
    def _data(self) -> NodeData:
        return self.tree._data.nodes[self.index]

    @property
    def label(self) -> str:
        """A phrase's category, or a word's tag."""
        return self._data.label

    @property
    def function(self) -> str | None:
        """The label of the edge to the parent, such as that of a subject."""
        return self._data.function

    @property
    def token(self) -> Token | None:
        """The word, or None for a phrase."""
        return self.tree.tokens[self.index] if self.index < len(self.tree.tokens) else None

    @property
    def parent(self) -> Node | None:
        """The phrase above, or None for the root."""
        return None if self._data.parent is None else Node(self.tree, self._data.parent)

    @property
    def children(self) -> list[Node]:
        """The nodes below, in the order of their first words."""
        return [Node(self.tree, index) for index in self._data.children]

    @property
    def secondary_edges(self) -> list[tuple[Node, str | None]]:
        """Further parents, each with the label of its edge."""
        return [(Node(self.tree, parent), function) for parent, function in self._data.secondary_edges]

    @property
    def head(self) -> Node | None:
        """The child that heads a phrase, or None for a word."""
        return None if self._data.head is None else Node(self.tree, self._data.head)

    @property
    def head_word(self) -> Node:
        """The word that is reached by going down from head to head."""
        node = self
        while (head := node.head) is not None:
            node = head
        return node

    @property
    def is_discontinuous(self) -> bool:
        """Whether the phrase has a gap that holds more than punctuation from the root."""
        return self._data.is_discontinuous

    @property
    def confidence(self) -> float | None:
        """For a phrase from the neural parser, the estimated probability that its label and words are right."""
        return self._data.confidence

    @property
    def positions(self) -> list[int]:
        """The positions of the words that the node covers, ascending from zero."""
        return sorted(node.index for node in self.walk() if node.token is not None)

    @property
    def tokens(self) -> list[Token]:
        """The words that the node covers, in order."""
        return [self.tree.tokens[position] for position in self.positions]

    @property
    def text(self) -> str:
        """The words that the node covers, with spaces between."""
        return " ".join(token.word for token in self.tokens)

    def walk(self) -> Iterator[Node]:
        """Yield this node and all below it, each before its children."""
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            pending.extend(reversed(node.children))

    def row(self) -> Row:
        """Return the node as a row of a data frame. First and last are the positions of its outermost words."""
        positions = self.positions
        head = self.tree.tokens[self.head_word.index]
        return {
            "source": self.tree.source,
            "sentence": self.tree.id,
            "node": self.index,
            "parent": self._data.parent,
            "is_word": self.token is not None,
            "label": self.label,
            "function": self.function,
            "text": self.text,
            "head": head.word,
            "lemma": head.lemma,
            "morphology": head.morphology,
            "first": positions[0],
            "last": positions[-1],
            "offset": self.tree.tokens[positions[0]].offset,
            "is_discontinuous": self.is_discontinuous,
            "confidence": self.confidence,
        }

    def __repr__(self) -> str:
        return f"<Node {self.label} {self.text!r}>"


def get_handle(tree: Tree) -> Handle:
    """Return what stands for a tree in the library."""
    check_type("a tree", tree, Tree)
    return tree._handle
