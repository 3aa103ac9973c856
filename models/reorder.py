#!/usr/bin/env python3
"""Make trees with crossing branches from plain ones, by moving a phrase. It reads and writes the export format.

Usage: reorder.py LANGUAGE COUNT < TREES.export > MOVED.export

A teacher parses a sentence in the usual order far better than one in which a phrase is fronted or extraposed. With
crossing branches both have the same tree, so reordering the words gives a right example of the rare order. Up to
COUNT trees are written for each of these changes:

de, nl  An object or a prepositional phrase takes the place of the subject before the finite verb.
en      An object is fronted. A relative clause is extraposed from the subject, or from an object past an adverbial.
"""

import argparse
import random
import sys
from collections import Counter
from collections.abc import Callable, Iterator

from export_trees import Node, Tree, read_trees, write_trees
from tree_structure import MAX_MOVED_WORDS, Structure, reorder

MAX_VERB_PHRASE_WORDS = 5
MAX_LENGTH_FOR_ENGLISH_FRONTING = 11

OBJECTS = ("OA", "DA", "obj1", "obj2")
PREPOSITIONAL_FUNCTIONS = ("OP", "MO", "pc", "ld", "obj2")
NOMINATIVE_PRONOUNS = frozenset("ich du er wir man ik hij wij we men i he she they".split())
OBLIQUE_DETERMINERS = frozenset("den dem einen einem diesen diesem meinen meinem".split())
DEFINITE_DETERMINERS = frozenset("der die das diese dieses de het dat dit deze that this these those the".split())

# A change gives the new order of a tree's words by their old positions, or None if it does not apply.
Change = Callable[[Structure], list[int] | None]


def front_before_verb(structure: Structure) -> list[int] | None:
    """Front a phrase in a German or Dutch main clause. An object only moves if its case or the subject's shows."""
    clause = structure.main_clause()
    if (
        not clause
        or not structure.is_movable(clause[0])
        or structure.first_word(clause[0]) in ("jij", "je", "es", "het")
    ):
        return None
    subject = structure.span(clause[0])
    verb = len(subject)
    if structure.span(clause[1]) != [verb] or clause[1].function not in ("HD", "hd"):
        return None

    def can_front(node: Node) -> bool:
        if node.label == "PP":
            return node.function in PREPOSITIONAL_FUNCTIONS and node.parent != clause[0].parent
        first = structure.first_word(node)
        follows_pronoun = structure.first_word(clause[0]) in NOMINATIVE_PRONOUNS and first in DEFINITE_DETERMINERS
        return node.label == "NP" and node.function in OBJECTS and (follows_pronoun or first in OBLIQUE_DETERMINERS)

    candidates = [node for node in structure.dependents_of_verbs(clause[2:]) if can_front(node)]
    if not candidates or not structure.is_movable(moved := random.choice(candidates)):
        return None
    start = [*structure.span(moved), verb, *subject]
    return start + [position for position in range(len(structure.tree.words)) if position not in start]


def front_english_object(structure: Structure) -> list[int] | None:
    """Front the definite object of a short sentence whose subject is a pronoun."""
    clause = structure.main_clause()
    is_short = len(structure.tree.words) <= MAX_LENGTH_FOR_ENGLISH_FRONTING
    if not clause or not is_short or structure.first_word(clause[0]) not in NOMINATIVE_PRONOUNS:
        return None
    for node in structure.dependents_of_verbs(clause[1:]):
        is_object = len(structure.below(node)) > 1 and (node.label, node.function) == ("NP", "--")
        if is_object and structure.first_word(node) in DEFINITE_DETERMINERS and structure.is_movable(node):
            return structure.move(node, before=0)
    return None


def find_relative_clause(structure: Structure, node: Node) -> Node | None:
    """Return the relative clause of a noun phrase that consists of just a noun phrase and that."""
    children = structure.below(node)
    if node.label != "NP" or [child.label for child in children] != ["NP", "SBAR"]:
        return None
    has_pronoun = structure.first_word(children[1]) in ("who", "that", "which", "whose")
    return children[1] if has_pronoun and structure.is_movable(children[1], 2 * MAX_MOVED_WORDS) else None


def extrapose_from_subject(structure: Structure) -> list[int] | None:
    """Move a subject's relative clause past a short verb phrase in which no other noun could take it."""
    for number, phrase in structure.tree.phrases.items():
        children = structure.children[number]
        for subject, verbs in zip(children, children[1:]):
            relative = find_relative_clause(structure, subject) if phrase.label == "S" else None
            if relative is None or verbs.label != "VP" or not structure.is_movable(verbs, MAX_VERB_PHRASE_WORDS):
                continue
            dependents = structure.dependents_of_verbs([verbs])
            if all(node.label not in ("NP", "PP", "S", "SBAR") or node.function == "TMP" for node in dependents):
                return structure.move(relative, before=structure.span(verbs)[-1] + 1)
    return None


def extrapose_from_object(structure: Structure) -> list[int] | None:
    """Move a relative clause past an adverbial of time, which must then follow the object's noun directly."""
    for number, phrase in structure.tree.phrases.items():
        children = structure.children[number]
        for noun_phrase, adverbial in zip(children, children[1:]):
            relative = find_relative_clause(structure, noun_phrase) if phrase.label == "VP" else None
            if relative is not None and adverbial.function == "TMP" and structure.is_movable(adverbial, max_words=3):
                return structure.move(relative, before=structure.span(adverbial)[-1] + 1)
    return None


CHANGES: dict[str, list[Change]] = {
    "de": [front_before_verb],
    "nl": [front_before_verb],
    "en": [front_english_object, extrapose_from_subject, extrapose_from_object],
}


def change_trees(trees: Iterator[Tree], language: str, count: int) -> Iterator[Tree]:
    """Yield each tree to which a change applies that has not been made often enough, with that change made."""
    done: Counter[Change] = Counter()
    for tree in trees:
        wanted = [change for change in CHANGES[language] if done[change] < count]
        if not wanted:
            return
        structure = Structure(tree)
        for change in wanted:
            if (order := change(structure)) is not None:
                done[change] += 1
                yield reorder(tree, order, language)
                break


def main() -> None:
    """Run the script."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("language", choices=CHANGES)
    parser.add_argument("count", type=int)
    arguments = parser.parse_args()
    random.seed(1)
    write_trees(change_trees(read_trees(sys.stdin), arguments.language, arguments.count), sys.stdout)


if __name__ == "__main__":
    main()
