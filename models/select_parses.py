#!/usr/bin/env python3
"""Give the sentences of a dependency treebank phrase structure, with a parser's help.

Usage: espalier parse TREEBANK.conllu --kbest K --to export | select_parses.py TREEBANK.conllu > TREES.export

Of each sentence's k best parses, the one is taken that agrees best with the annotated dependencies, after the parser's
own score is counted in. A parse with a verb phrase that has no verb is never taken, and a sentence is left out if its
best parse agrees badly. A clause for which an expletive "it" stands is joined to that, as the Penn Treebank's traces
do. The tags and lemmas stay the treebank's, its morphology is dropped, and the phrases are model-labelled.
"""

import argparse
import itertools
import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from export_trees import NOTHING, ROOT, Tree, read_trees, write_trees

# A dependency that a parse gets right counts as much as this log-probability.
ARC_WEIGHT = 2.5
MIN_AGREEMENT = 0.6
NO_HEAD = -1
VERBAL_LABEL_STARTS = ("VB", "MD", "TO", "VP")


@dataclass(frozen=True)
class Dependencies:
    """The head of each word by its position, its relation to that, and which words are punctuation."""

    heads: list[int]
    relations: list[str]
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
        heads = [int(row[6]) - 1 for row in rows]
        yield Dependencies(heads, [row[7] for row in rows], [row[3] == "PUNCT" for row in rows])


def count_agreeing_arcs(tree: Tree, gold: Dependencies) -> int:
    """Count the annotated dependencies that the tree gives if each phrase gets its head by those dependencies."""
    ranks = [gold.rank_as_head(word) for word in range(len(tree.words))]
    heads_of_children: defaultdict[int, list[int]] = defaultdict(list)
    for position, word in enumerate(tree.words):
        heads_of_children[word.parent].append(position)

    agreeing = 0
    for number in [*tree.phrases, ROOT]:
        head = min(heads_of_children[number], key=ranks.__getitem__)
        agreeing += sum(
            gold.heads[word] == head and not gold.is_punctuation[word] for word in heads_of_children[number]
        )
        if number != ROOT:
            heads_of_children[tree.phrases[number].parent].append(head)
    return agreeing


def has_verbless_verb_phrase(tree: Tree) -> bool:
    """Say whether the parser has taken a word for a verb, against its tag."""
    nodes = [*tree.words, *tree.phrases.values()]
    with_verb = {node.parent for node in nodes if node.label.startswith(VERBAL_LABEL_STARTS)}
    return any(phrase.label == "VP" and number not in with_verb for number, phrase in tree.phrases.items())


def list_ancestors(tree: Tree, word: int) -> list[int]:
    """Return the numbers of the phrases above a word, from the lowest up."""
    ancestors = [tree.words[word].parent]
    while ancestors[-1] != ROOT:
        ancestors.append(tree.phrases[ancestors[-1]].parent)
    return ancestors[:-1]


def join_extraposed_clauses(tree: Tree, gold: Dependencies) -> None:
    """Move each clause that is the subject of a predicate with an expletive "it" into a new noun phrase with that."""
    for it, clause in itertools.combinations(range(len(tree.words)), 2):
        if (gold.relations[it], gold.relations[clause][:5]) != ("expl", "csubj") or gold.heads[it] != gold.heads[
            clause
        ]:
            continue
        above_predicate = list_ancestors(tree, gold.heads[it])
        own = [tree.phrases[number] for number in list_ancestors(tree, clause) if number not in above_predicate]
        if own and own[-1].label in ("S", "SBAR") and tree.parent_label(tree.words[it]) == "NP":
            number = max(tree.phrases) + 1
            pronoun = tree.phrases[tree.words[it].parent]
            tree.phrases[number] = replace(pronoun, text=f"#{number}")
            pronoun.parent = own[-1].parent = number
            pronoun.function = NOTHING
            own[-1].function = NOTHING


def read_field(tree: Tree, name: str) -> str:
    """Read one of the values that a k-best list has in a tree's comment."""
    return dict(field.split("=") for field in tree.comment.split() if "=" in field)[name]


def select(parses: list[Tree], gold: Dependencies) -> Tree | None:
    """Return the best of a sentence's parses, or None if it is not good enough."""
    parses = [tree for tree in parses if not has_verbless_verb_phrase(tree)]
    if not parses:
        return None
    best = max(parses, key=lambda tree: float(read_field(tree, "score")) + ARC_WEIGHT * count_agreeing_arcs(tree, gold))
    arc_count = sum(head != NO_HEAD and not skipped for head, skipped in zip(gold.heads, gold.is_punctuation))
    return best if count_agreeing_arcs(best, gold) >= MIN_AGREEMENT * arc_count else None


def select_all(treebank: Path) -> Iterator[Tree]:
    """Read k-best lists from standard input, and yield the parse that is chosen from each."""
    lists = itertools.groupby(read_trees(sys.stdin), key=lambda tree: read_field(tree, "sentence"))
    for (_, parses), gold in zip(lists, read_dependencies(treebank), strict=True):
        if (tree := select(list(parses), gold)) is not None:
            join_extraposed_clauses(tree, gold)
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
