#!/usr/bin/env python3
"""Sort a parser's errors on discontinuous phrases by construction, and print a table in Markdown.

Usage: crossing_errors.py GOLD.export PARSES.export [--show CONSTRUCTION]

Phrases are compared as `espalier eval` does, without punctuation. Each discontinuous one is put under the first of
these constructions that fits, by rules that know the labels of the TIGER, Alpino and Penn schemes:

Parentheticals  Every gap is an insertion: it is labelled so, or stands between commas or dashes.
Fronting        A part before the head opens the lowest continuous phrase above, or is a question word or relative.
Extraposition   A part comes after the head.
Verb clusters   The gaps hold nothing but verbs.
Scrambling      Any other part stands before the head.
"""

import argparse
import itertools
from collections import Counter, defaultdict
from dataclasses import dataclass
from pathlib import Path

from export_trees import ROOT, Node, Tree, read_trees

CONSTRUCTIONS = ("Extraposition", "Fronting", "Scrambling", "Verb clusters", "Parentheticals")
PUNCTUATION_TAGS = frozenset("let $. $, $( $[ . , : `` '' -LRB- -RRB- #LRB# #RRB#".split())
PUNCTUATION_WORDS = frozenset(". , : ; ' ` \" `` '' - ( ) / & $ ! !!! ? ?? ??? .. ... « »".split())
INSERTION_MARKS = frozenset(", - -- – — ( )".split())
INSERTION_LABELS = frozenset("PRN EDITED INTJ PAR".split())
HEAD_FUNCTIONS = frozenset("hd HD cmp crd nucl".split())
VERB_TAG_STARTS = ("ww", "VV", "VA", "VM", "VB", "MD")
CLUSTER_FUNCTIONS = frozenset("svp SVP PM".split())
FRONTED_TAG_STARTS = ("W", "PW", "PREL")


@dataclass(frozen=True)
class Bracket:
    """A phrase as it is scored: its label and the positions of its words."""

    label: str
    positions: frozenset[int]


class Analysis:
    """The discontinuous phrases of a tree, and their constructions."""

    def __init__(self, tree: Tree, scored: list[int]) -> None:
        self.tree = tree
        self.scored = scored
        self.children: defaultdict[int, list[tuple[Node, list[int]]]] = defaultdict(list)
        self.positions: dict[int, list[int]] = {}
        for position in scored:
            self.children[tree.words[position].parent].append((tree.words[position], [position]))
        for number in [*tree.phrases, ROOT]:
            self.children[number].sort(key=lambda child: child[1][0])
            positions = sorted(position for _, below in self.children[number] for position in below)
            if positions:
                self.positions[number] = positions
                if number != ROOT:
                    self.children[tree.phrases[number].parent].append((tree.phrases[number], positions))

    def find_gaps(self, number: int) -> list[list[int]]:
        """Return the positions in each gap of a phrase."""
        pairs = itertools.pairwise(self.positions[number])
        gaps = ([position for position in self.scored if left < position < right] for left, right in pairs)
        return [gap for gap in gaps if gap]

    def find_head(self, number: int) -> int:
        """Return the position of a phrase's head word."""

        def rank(child: tuple[Node, list[int]]) -> tuple[bool, bool, bool]:
            node = child[0]
            is_word = not node.text.startswith("#")
            return node.function not in HEAD_FUNCTIONS, not is_word, node.label not in ("VP", "S", "SQ", "NP")

        node, positions = min(self.children[number], key=rank)
        return positions[0] if len(positions) == 1 else self.find_head(int(node.text[1:]))

    def is_insertion(self, gap: list[int]) -> bool:
        """Say whether a gap is a parenthetical."""
        words = self.tree.words
        labelled = (
            self.positions.get(number)
            for number, phrase in self.tree.phrases.items()
            if phrase.label in INSERTION_LABELS or phrase.function in INSERTION_LABELS
        )
        return gap in labelled or {words[gap[0] - 1].text, words[gap[-1] + 1].text} <= INSERTION_MARKS

    def is_fronted(self, number: int) -> bool:
        """Say whether the first part of a phrase opens its clause."""
        first = self.positions[number][0]
        clause = self.tree.phrases[number].parent
        while clause != ROOT and self.find_gaps(clause):
            clause = self.tree.phrases[clause].parent
        return self.positions[clause][0] == first or self.tree.words[first].label.startswith(FRONTED_TAG_STARTS)

    def classify(self, number: int) -> str:
        """Name the construction of a discontinuous phrase."""
        gaps = [gap for gap in self.find_gaps(number) if not self.is_insertion(gap)]
        if not gaps:
            return "Parentheticals"
        head = self.find_head(number)
        words = [self.tree.words[position] for gap in gaps for position in gap]
        is_cluster = all(word.label.startswith(VERB_TAG_STARTS) or word.function in CLUSTER_FUNCTIONS for word in words)
        if gaps[0][0] < head and self.is_fronted(number):
            return "Fronting"
        if gaps[-1][0] > head:
            return "Extraposition"
        return "Verb clusters" if is_cluster else "Scrambling"

    def list_discontinuous(self) -> dict[Bracket, str]:
        """Return the construction of each discontinuous phrase."""
        return {
            Bracket(phrase.label, frozenset(self.positions[number])): self.classify(number)
            for number, phrase in self.tree.phrases.items()
            if number in self.positions and self.find_gaps(number)
        }


def describe(bracket: Bracket, tree: Tree) -> str:
    """Write a sentence with the words of a phrase in capitals."""
    words = (word.text.upper() if i in bracket.positions else word.text.lower() for i, word in enumerate(tree.words))
    return f"{bracket.label}: {' '.join(words)}"


def count_outcomes(gold_path: Path, parses_path: Path, shown: str | None) -> Counter[tuple[str, str]]:
    """Count the phrases of each construction that are found, missed and wrong. Errors on one of them are printed."""
    counts: Counter[tuple[str, str]] = Counter()
    with gold_path.open(encoding="utf-8") as gold_file, parses_path.open(encoding="utf-8") as parses_file:
        for gold_tree, parsed_tree in zip(read_trees(gold_file), read_trees(parses_file), strict=True):
            scored = [
                position
                for position, word in enumerate(gold_tree.words)
                if word.label not in PUNCTUATION_TAGS and word.text not in PUNCTUATION_WORDS
            ]
            gold = Analysis(gold_tree, scored).list_discontinuous()
            parsed = Analysis(parsed_tree, scored).list_discontinuous()
            for bracket, construction in (parsed | gold).items():
                outcome = "wrong" if bracket not in gold else "found" if bracket in parsed else "missed"
                counts[construction, outcome] += 1
                if construction == shown and outcome != "found":
                    print(outcome, describe(bracket, gold_tree))
    return counts


def main() -> None:
    """Run the script."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("gold", type=Path)
    parser.add_argument("parses", type=Path)
    parser.add_argument("--show", choices=CONSTRUCTIONS, help="list the errors on this construction")
    arguments = parser.parse_args()
    counts = count_outcomes(arguments.gold, arguments.parses, arguments.show)
    print("| Construction | In gold | Missed | Wrongly given | F1 |\n|---|---|---|---|---|")
    for construction in CONSTRUCTIONS:
        found, missed, wrong = (counts[construction, outcome] for outcome in ("found", "missed", "wrong"))
        if found + missed + wrong > 0:
            f1 = 200 * found / (2 * found + missed + wrong)
            print(f"| {construction} | {found + missed} | {missed} | {wrong} | {f1:.0f} |")


if __name__ == "__main__":
    main()
