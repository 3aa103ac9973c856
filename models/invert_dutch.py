#!/usr/bin/env python3
"""Make Dutch sentences whose subject follows the verb, from plain statements. It reads and writes the export format.

Usage: invert_dutch.py COUNT < TREES.export > NEW.export

A teacher finds a subject less surely after the finite verb than before it, where its start and its end are plain to
see. Up to COUNT trees are written of each kind: a yes-no question, a statement that starts with its predicate, and
one that starts with an adverb.
"""

import argparse
import random
import sys
from collections import Counter
from collections.abc import Callable, Iterator

from export_trees import Node, Tree, read_trees, write_trees
from tree_structure import Structure, reorder

MAX_LENGTH = 16

# After "jij" and "je" the verb has another ending, and "er" may be no subject.
UNMOVABLE_SUBJECTS = ("jij", "je", "er")
OPENING_ADVERBS = frozenset(
    "daarna daarom dan eindelijk gelukkig gisteren helaas meestal misschien morgen nu soms straks toen vaak vandaag "
    "vanavond vanmorgen vroeger".split()
)

# An inversion is given the children of the main clause, and returns the positions of the words that are to stand
# before the verb, or None if it does not apply.
Inversion = Callable[[Structure, list[Node]], list[int] | None]


def front_predicate(structure: Structure, clause: list[Node]) -> list[int] | None:
    """Start with a short adjectival predicate."""
    predicates = (node for node in clause if node.function == "predc" and node.label in ("adj", "AP"))
    return next((structure.span(node) for node in predicates if structure.is_movable(node, max_words=2)), None)


def front_adverb(structure: Structure, clause: list[Node]) -> list[int] | None:
    """Start with an adverb that often opens a sentence."""
    modifiers = (node for node in structure.dependents_of_verbs(clause[2:]) if node.function == "mod")
    return next((structure.span(node) for node in modifiers if node.text in OPENING_ADVERBS), None)


def ask_question(structure: Structure, clause: list[Node]) -> list[int] | None:
    """Start with the verb if the subject is a phrase. Questions with a pronoun are frequent enough as it is."""
    if clause[0].label != "NP":
        return None
    structure.tree.phrases[clause[0].parent].label = "SV1"
    final_stop = structure.tree.words[-1]
    final_stop.text = final_stop.lemma = "?"
    return []


def can_invert(structure: Structure, clause: list[Node]) -> bool:
    """Say whether a short sentence starts with a subject that can move, and goes on with the finite verb."""
    words = structure.tree.words
    if not clause or len(words) > MAX_LENGTH or not structure.is_movable(clause[0]):
        return False
    is_verb_next = clause[1].function == "hd" and structure.span(clause[1]) == [len(structure.span(clause[0]))]
    return is_verb_next and clause[0].text.lower() not in UNMOVABLE_SUBJECTS


def invert_trees(trees: Iterator[Tree], count: int) -> Iterator[Tree]:
    """Yield each tree to which an inversion applies that has not been made often enough, with that inversion made."""
    inversions: list[Inversion] = [front_predicate, front_adverb, ask_question]
    done: Counter[Inversion] = Counter()
    for tree in trees:
        wanted = [inversion for inversion in inversions if done[inversion] < count]
        if not wanted:
            return
        structure = Structure(tree)
        clause = structure.main_clause()
        if not can_invert(structure, clause):
            continue
        for inversion in random.sample(wanted, len(wanted)):
            if (front := inversion(structure, clause)) is not None:
                done[inversion] += 1
                start = [*front, *structure.span(clause[1]), *structure.span(clause[0])]
                rest = [position for position in range(len(tree.words)) if position not in start]
                yield reorder(tree, start + rest, "nl")
                break


def main() -> None:
    """Run the script."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("count", type=int)
    random.seed(1)
    write_trees(invert_trees(read_trees(sys.stdin), parser.parse_args().count), sys.stdout)


if __name__ == "__main__":
    main()
