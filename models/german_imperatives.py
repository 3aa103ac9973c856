#!/usr/bin/env python3
"""Correct a parser's trees of German commands, of which the treebank has almost none. It reads the export format.

Usage: german_imperatives.py tag < PARSES.export > COMMANDS.tagged
       german_imperatives.py relabel < COMMANDS.export > TREES.export
       german_imperatives.py check < PARSES.export > TREES.export

tag      finds the sentences that start with an imperative, by their words, and writes them with that verb tagged so.
         The parser is then to parse them again with those tags.
relabel  keeps the new trees in which the verb heads a clause, and makes an object of what they take for its subject.
         Their secondary edges, which would share that subject, are dropped, and so are their lemmas.
check    corrects the parser that has learnt from those trees, and now takes any verb at the start for an imperative. A
         verb is finite in a question and beside a subject; in a clause that is conjoined to a command, it is not.
"""

import argparse
import itertools
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator

from export_trees import NOTHING, Node, Tree, read_trees, write_trees

IMPERATIVE_TAGS = ("VVIMP", "VAIMP")
FINITE_TAGS = ("VVFIN", "VAFIN", "VMFIN")
FORMS_OF_SEIN = frozenset(["sei", "seid"])
# The imperatives of strong verbs that change their vowel.
STRONG_FORMS = frozenset(
    "gib nimm lies sieh iss hilf sprich vergiss wirf tritt triff brich versprich empfiehl miss stiehl erschrick".split()
)
# At the start of a sentence these are seldom commands: they thank or ask, or their subject is left out.
OTHER_FORMS = frozenset("danke bitte bin hab habe habt war wäre werde wird würde".split())
SUBJECT_PRONOUNS = frozenset("ich du er wir ihr man".split())
ADDRESSEES = frozenset(["Sie", "du", "ihr"])
CLAUSE_ENDS = frozenset([",", "und", "oder"])
MIN_VERB_COUNT = 2


def find_verbs(trees: list[Tree]) -> set[str]:
    """Return the words that are mostly tagged as a full verb inside a sentence."""
    counts: defaultdict[str, Counter[bool]] = defaultdict(Counter)
    for tree in trees:
        for word in tree.words[1:]:
            counts[word.text][word.label.startswith("VV")] += 1
    return {text for text, is_verb in counts.items() if is_verb[True] >= max(MIN_VERB_COUNT, is_verb[False])}


def find_imperative(words: list[Node], verbs: set[str]) -> Node | None:
    """Return the verb that opens a command, if the sentence is one."""
    opening = list(itertools.dropwhile(lambda word: word.text.lower() in ("bitte", ","), words))
    if len(opening) < 2 or words[-1].text not in (".", "!"):
        return None
    clause = list(itertools.takewhile(lambda word: word.text not in CLAUSE_ENDS, opening[1:]))
    if any(word.label in FINITE_TAGS or word.text in SUBJECT_PRONOUNS for word in clause):
        return None

    form = opening[0].text.lower()
    is_singular = form in STRONG_FORMS or form + "en" in verbs or form + "n" in verbs
    is_plural = form.endswith("t") and words[-1].text == "!" and (form[:-1] + "en" in verbs or form[:-1] + "n" in verbs)
    is_command = form in FORMS_OF_SEIN or ((is_singular or is_plural) and form not in OTHER_FORMS)
    return opening[0] if is_command else None


def tag_commands(trees: list[Tree]) -> Iterator[str]:
    """Yield each command as a line of tagged words."""
    verbs = find_verbs(trees)
    for tree in trees:
        if (verb := find_imperative(tree.words, verbs)) is not None:
            verb.label = "VAIMP" if verb.text.lower() in FORMS_OF_SEIN else "VVIMP"
            yield " ".join(f"{word.text}/{word.label}" for word in tree.words) + "\n"


def relabel(trees: Iterator[Tree]) -> Iterator[Tree]:
    """Yield the trees whose imperative heads a clause, in which no subject but the addressee is left."""
    for tree in trees:
        verb = next(word for word in tree.words if word.label in IMPERATIVE_TAGS)
        if tree.parent_label(verb) != "S" or verb.function != "HD":
            continue
        sisters = [node for node in [*tree.words, *tree.phrases.values()] if node.parent == verb.parent]
        subjects = [node for node in sisters if node.function in ("SB", "EP") and node.text not in ADDRESSEES]
        objects = [node for node in sisters if node.function == "OA"]
        if len(subjects) + len(objects) <= 1:
            for subject in subjects:
                subject.function = "PD" if verb.label == "VAIMP" else "OA"
            for node in [*tree.words, *tree.phrases.values()]:
                node.lemma = NOTHING
                node.secondary_edges.clear()
            yield tree


def check(trees: Iterator[Tree]) -> Iterator[Tree]:
    """Yield every tree, with the mood of its verbs corrected."""
    for tree in trees:
        if any(word.label in IMPERATIVE_TAGS for word in tree.words):
            correct_moods(tree)
        yield tree


def correct_moods(tree: Tree) -> None:
    """Retag the verbs of a tree that has an imperative."""
    nodes = [*tree.words, *tree.phrases.values()]
    with_subject = {node.parent for node in nodes if node.function in ("SB", "EP") and node.text != "Sie"}
    is_question = tree.words[-1].text == "?"
    previous_is_command = False
    for position, word in enumerate(tree.words):
        can_command = word.parent not in with_subject and word.text.lower() not in OTHER_FORMS and not is_question
        if word.label in IMPERATIVE_TAGS:
            previous_is_command = can_command
            word.label = word.label if can_command else word.label.replace("IMP", "FIN")
        elif word.label == "VVFIN":
            opens_conjunct = position > 0 and tree.words[position - 1].text in ("und", "oder")
            previous_is_command = previous_is_command and can_command and opens_conjunct
            word.label = "VVIMP" if previous_is_command else word.label


def main() -> None:
    """Run the script."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("step", choices=["tag", "relabel", "check"])
    step = parser.parse_args().step
    trees = read_trees(sys.stdin)
    if step == "tag":
        sys.stdout.writelines(tag_commands(list(trees)))
    else:
        write_trees(relabel(trees) if step == "relabel" else check(trees), sys.stdout)


if __name__ == "__main__":
    main()
