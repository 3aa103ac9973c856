#!/usr/bin/env python3
"""Give the sentences of a dependency treebank phrase structure, with a parser's help.

Usage: espalier parse TREEBANK.conllu --kbest K --to export | select_parses.py TREEBANK.conllu > TREES.export

Of each sentence's k best parses, the one is taken that agrees best with the annotated dependencies, after the parser's
own score is counted in. A sentence is left out if even that parse agrees badly. The tags and lemmas stay the
treebank's, its morphology is dropped, and the phrases are model-labelled.
"""

import argparse
import itertools
import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from export_trees import NOTHING, ROOT, Tree, read_trees, write_trees

# A dependency that a parse gets right counts as much as this log-probability.
ARC_WEIGHT = 2.5
MIN_AGREEMENT = 0.6
NO_HEAD = -1


@dataclass(frozen=True)
class Dependencies:
    """The head of each word by its position, and which words are punctuation."""

    heads: list[int]
    is_punctuation: list[bool]

    def rank_as_head(self, word: int) -> tuple[bool, int]:
        """Return a key that is least for the word that heads a phrase: the one nearest to the root."""
        depth = 0
        ancestor = word
        while ancestor != NO_HEAD:
            ancestor = self.heads[ancestor]
            depth += 1
        return self.is_punctuation[word], depth


def read_dependencies(path: Path) -> Iterator[Dependencies]:
    """Read the basic dependencies of each sentence of a CoNLL-U file."""
    for block in path.read_text(encoding="utf-8").strip().split("\n\n"):
        rows = [line.split("\t") for line in block.split("\n") if re.match(r"\d+\t", line)]
        yield Dependencies([int(row[6]) - 1 for row in rows], [row[3] == "PUNCT" for row in rows])


def count_agreeing_arcs(tree: Tree, gold: Dependencies) -> int:
    """Count the annotated dependencies that the tree gives if each phrase gets its head by those dependencies."""
    ranks = [gold.rank_as_head(word) for word in range(len(tree.words))]
    heads_of_children: defaultdict[int, list[int]] = defaultdict(list)
    for position, word in enumerate(tree.words):
        heads_of_children[word.parent].append(position)

    agreeing = 0
    for number in [*tree.phrases, ROOT]:
        head = min(heads_of_children[number], key=ranks.__getitem__)
        agreeing += sum(gold.heads[word] == head and not gold.is_punctuation[word] for word in heads_of_children[number])
        if number != ROOT:
            heads_of_children[tree.phrases[number].parent].append(head)
    return agreeing


def read_field(tree: Tree, name: str) -> str:
    """Read one of the values that a k-best list has in a tree's comment."""
    return dict(field.split("=") for field in tree.comment.split() if "=" in field)[name]


def select(parses: list[Tree], gold: Dependencies) -> Tree | None:
    """Return the best of a sentence's parses, or None if it is not good enough."""
    best = max(parses, key=lambda tree: float(read_field(tree, "score")) + ARC_WEIGHT * count_agreeing_arcs(tree, gold))
    arc_count = sum(head != NO_HEAD and not skipped for head, skipped in zip(gold.heads, gold.is_punctuation))
    return best if count_agreeing_arcs(best, gold) >= MIN_AGREEMENT * arc_count else None


def select_all(treebank: Path) -> Iterator[Tree]:
    """Read k-best lists from standard input, and yield the parse that is chosen from each."""
    lists = itertools.groupby(read_trees(sys.stdin), key=lambda tree: read_field(tree, "sentence"))
    for (_, parses), gold in zip(lists, read_dependencies(treebank), strict=True):
        if (tree := select(list(parses), gold)) is not None:
            for word in tree.words:
                word.morphology = NOTHING
            yield tree


def main() -> None:
    """Run the script."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("treebank", type=Path)
    write_trees(select_all(parser.parse_args().treebank), sys.stdout)


if __name__ == "__main__":
    main()
