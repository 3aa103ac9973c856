"""Read and write trees in NeGra's export format, version 4, as Espalier writes it."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TextIO

NOTHING = "--"
ROOT = 0
FIRST_PHRASE = 500
PHRASE_NUMBER = re.compile(r"#([5-9]\d\d|\d{4,})")


@dataclass
class Node:
    """A word or a phrase. The `text` of a phrase is its number, as in #500."""

    text: str
    lemma: str
    label: str
    morphology: str
    function: str
    parent: int
    secondary_edges: list[str]

    def __str__(self) -> str:
        fields = [self.text, self.lemma, self.label, self.morphology, self.function, str(self.parent)]
        return "\t".join(fields + self.secondary_edges)


@dataclass
class Tree:
    """A tree, whose phrases are known by their numbers, and come after their children."""

    name: str
    comment: str
    words: list[Node]
    phrases: dict[int, Node]

    def parent_label(self, node: Node) -> str | None:
        """Return the label of the phrase above a node, or None under the root."""
        return None if node.parent == ROOT else self.phrases[node.parent].label


def read_trees(lines: Iterable[str]) -> Iterator[Tree]:
    """Read the trees of a file, one at a time."""
    tree = Tree("", "", [], {})
    for line in lines:
        fields = line.rstrip("\n").split("\t")
        if len(fields) > 1:
            text, lemma, label, morphology, function, parent = fields[:6]
            node = Node(text, lemma, label, morphology, function, int(parent), fields[6:])
            if PHRASE_NUMBER.fullmatch(text):
                tree.phrases[int(text[1:])] = node
            else:
                tree.words.append(node)
        elif line.startswith("#BOS "):
            name, _, comment = line.removeprefix("#BOS ").rstrip("\n").partition(" %% ")
            tree = Tree(name, comment, [], {})
        elif line.startswith("#EOS "):
            yield tree


def write_trees(trees: Iterable[Tree], file: TextIO) -> None:
    """Write trees without their comments, and numbered from one."""
    file.write("#FORMAT 4\n")
    for number, tree in enumerate(trees, start=1):
        nodes = "".join(f"{node}\n" for node in [*tree.words, *tree.phrases.values()])
        file.write(f"#BOS {number}\n{nodes}#EOS {number}\n")
