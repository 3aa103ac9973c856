#!/usr/bin/env python3
"""Correct edge labels in a parser's Dutch trees, by agreement and by the valency of verbs in a treebank.

Usage: dutch_functions.py TREEBANK.export... < PARSES.export > TREES.export

- A pronoun is only a reflexive object (se) if its person is the subject's.
- A prepositional phrase gets the function that the treebank nearly always gives its preposition with that verb.
- A noun phrase is only a modifier if the treebank has its noun so. Otherwise, with a verb that takes two objects, it is
  one of those.
- A form of "zijn" that has no other complement takes an adjective as its predicate.
"""

import argparse
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from export_trees import ROOT, Node, Tree, read_trees, write_trees

CLAUSES = ("SMAIN", "SSUB", "SV1", "INF", "PPART")
SUBJECTS_OF_REFLEXIVES = {"me": {"ik"}, "mij": {"ik"}, "ons": {"we", "wij"}}
COMPLEMENTS_OF_COPULA = frozenset(["predc", "vc", "ld", "pc", "svp", "obj1", "obj2"])
MIN_COUNT = 3
MIN_SHARE = 0.8


@dataclass(frozen=True)
class Clause:
    """A verb with its dependents, each beside the lemma of its head word."""

    verb: str
    dependents: list[tuple[Node, str]]

    def find(self, function: str) -> Node | None:
        """Return the dependent that has a function."""
        return next((node for node, _ in self.dependents if node.function == function), None)


def list_clauses(tree: Tree) -> Iterator[Clause]:
    """Yield the clauses of a tree, with their dependents from left to right."""
    heads = {word.parent: (position, word.lemma) for position, word in enumerate(tree.words) if word.function == "hd"}
    children: defaultdict[int, list[tuple[int, Node, str]]] = defaultdict(list)
    for position, word in enumerate(tree.words):
        children[word.parent].append((position, word, word.lemma))
    for number, phrase in tree.phrases.items():
        position, lemma = heads.get(number, (len(tree.words), ""))
        children[phrase.parent].append((position, phrase, lemma))
    for number, (_, verb) in heads.items():
        if number != ROOT and tree.phrases[number].label in CLAUSES:
            yield Clause(
                verb, [(node, lemma) for _, node, lemma in sorted(children[number], key=lambda child: child[0])]
            )


class Valency:
    """What a treebank says about the dependents of verbs."""

    def __init__(self, paths: list[Path]) -> None:
        self.functions: defaultdict[tuple[str, str], Counter[str]] = defaultdict(Counter)
        self.ditransitive_verbs: set[str] = set()
        self.modifying_nouns: set[str] = set()
        for path in paths:
            with path.open(encoding="utf-8") as file:
                for tree in read_trees(file):
                    for clause in list_clauses(tree):
                        self.add(clause)

    def add(self, clause: Clause) -> None:
        """Count the dependents of a clause."""
        for node, lemma in clause.dependents:
            if node.label == "PP":
                self.functions[clause.verb, lemma][node.function] += 1
            elif node.function == "obj2":
                self.ditransitive_verbs.add(clause.verb)
            elif node.function == "mod" and node.label in ("NP", "n"):
                self.modifying_nouns.add(lemma)

    def usual_function(self, verb: str, preposition: str) -> str | None:
        """Return the function of a preposition with a verb, if the treebank is sure of it."""
        counts = self.functions.get((verb, preposition), Counter())
        return next(
            (name for name, count in counts.items() if count >= max(MIN_COUNT, MIN_SHARE * counts.total())), None
        )


def correct_clause(clause: Clause, words: set[str], valency: Valency) -> None:
    """Correct the functions in one clause, given the words of its sentence in lower case."""
    takes_two_objects = clause.verb in valency.ditransitive_verbs and clause.find("obj2") is None
    direct_object = None
    for node, lemma in clause.dependents:
        subjects = SUBJECTS_OF_REFLEXIVES.get(node.text.lower())
        if node.function == "se" and subjects is not None and subjects.isdisjoint(words):
            has_other_object = clause.find("obj1") or (takes_two_objects and clause.find("vc"))
            node.function = "obj2" if has_other_object else "obj1"
        elif node.label == "PP":
            usual = valency.usual_function(clause.verb, lemma)
            if usual is not None and (usual == "mod" or clause.find(usual) is None):
                node.function = usual
        elif node.label == "NP" and node.function == "mod" and lemma and lemma not in valency.modifying_nouns:
            if takes_two_objects and direct_object is not None and clause.find("obj2") is None:
                direct_object.function = "obj2"
                node.function = "obj1"
        if node.function == "obj1":
            direct_object = node

    if clause.verb in ("zijn", "wezen") and all(
        node.function not in COMPLEMENTS_OF_COPULA for node, _ in clause.dependents
    ):
        adjectives = [node for node, _ in clause.dependents if node.label in ("adj", "AP") and node.function == "mod"]
        if adjectives and words.isdisjoint(["er", "hoe", "wat", "wie", "waar"]):
            adjectives[-1].function = "predc"


def correct(trees: Iterator[Tree], valency: Valency) -> Iterator[Tree]:
    """Yield every tree, corrected."""
    for tree in trees:
        words = {word.text.lower() for word in tree.words}
        for clause in list_clauses(tree):
            correct_clause(clause, words, valency)
        yield tree


def main() -> None:
    """Run the script."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("treebanks", nargs="+", type=Path)
    write_trees(correct(read_trees(sys.stdin), Valency(parser.parse_args().treebanks)), sys.stdout)


if __name__ == "__main__":
    main()
