#!/usr/bin/env python3
"""Make English questions and reported speech from plain statements. It reads and writes the export format.

Usage: rephrase_english.py make COUNT < TREES.export > NEW.export
       rephrase_english.py check < TREES.export > SOUND.export

The treebanks have few questions, and little of the reported speech of newspapers, so a teacher often misparses both.
The tree of either follows by rule from that of a statement, which the teacher parses well.

make   writes up to COUNT trees of each kind: a question for the subject, a question for an object or an adverbial, and
       a report with its clause in front, as in "It works, she said."
check  leaves out the parses that no sentence can have, such as a clause with two subjects.
"""

import argparse
import random
import sys
from collections import Counter
from collections.abc import Callable, Iterator

from export_trees import NOTHING, ROOT, Node, Tree, read_trees, write_trees
from tree_structure import Structure, reorder

MAX_QUESTION_LENGTH = 15
MAX_REPORT_LENGTH = 35

FINITE_TAGS = ("VBD", "VBP", "VBZ", "MD")
FORMS_OF_DO = {"VBD": "did", "VBP": "do", "VBZ": "does"}
AUXILIARIES = ("be", "have", "do")
PERSONS = frozenset("i me he him she her we us you someone somebody everyone everybody".split())
DEFINITE_DETERMINERS = frozenset("the this that these those".split())
QUESTION_ADVERBS = {"LOC": "where", "TMP": "when", "PRP": "why", "MNR": "how"}
REPORTING_VERBS = frozenset("say add explain write report warn note admit argue claim insist announce".split())

# A change edits a tree and returns it, or returns None and leaves it as it is.
Change = Callable[[Structure], Tree | None]


def create_word(text: str, tag: str, parent: int, lemma: str = "") -> Node:
    """Make a word that has no edge label."""
    return Node(text, lemma or text, tag, NOTHING, NOTHING, parent, [])


def add_phrase(tree: Tree, label: str, function: str, parent: int) -> int:
    """Add a phrase without children, and return its number."""
    number = max(tree.phrases) + 1
    tree.phrases[number] = Node(f"#{number}", NOTHING, label, NOTHING, function, parent, [])
    return number


def drop_empty_phrases(tree: Tree) -> None:
    """Remove the phrases that have lost all their words."""
    kept = set()
    for word in tree.words:
        ancestor = word.parent
        while ancestor != ROOT:
            kept.add(ancestor)
            ancestor = tree.phrases[ancestor].parent
    tree.phrases = {number: phrase for number, phrase in tree.phrases.items() if number in kept}


def find_simple_statement(structure: Structure) -> tuple[Node, Node] | None:
    """Return the subject and the verb phrase of a short, affirmative statement that has nothing else."""
    words = structure.tree.words
    clause = structure.main_clause()
    is_plain = all(word.text.isalnum() and word.text not in ("not", "never") for word in words[:-1])
    if [node.label for node in clause] != ["NP", "VP", "."] or len(words) > MAX_QUESTION_LENGTH or not is_plain:
        return None
    is_finite = structure.below(clause[1])[0].label in FINITE_TAGS
    return (clause[0], clause[1]) if is_finite and structure.first_word(clause[0]) != "there" else None


def create_question_words(structure: Structure, asked: Node) -> list[Node]:
    """Make the phrase that asks for a noun phrase or an adverbial, in the same place in the tree."""
    words = [structure.tree.words[position] for position in structure.span(asked)]
    phrase = add_phrase(structure.tree, "WHNP" if asked.label == "NP" else "WHADVP", asked.function, asked.parent)
    if asked.label != "NP":
        return [create_word(QUESTION_ADVERBS[asked.function], "WRB", phrase)]
    is_simple = len(words) == len(structure.below(asked)) and words[-1].label in ("NN", "NNS")
    if is_simple and words[0].text.lower() in DEFINITE_DETERMINERS:
        rest = [create_word(word.text, word.label, phrase, word.lemma) for word in words[1:]]
        return [create_word(random.choice(["which", "which", "what"]), "WDT", phrase), *rest]
    is_person = words[0].text.lower() in PERSONS or all(word.label == "NNP" for word in words)
    return [create_word("who" if is_person else "what", "WP", phrase)]


def finish_question(tree: Tree, clause: int, words: list[Node]) -> Tree:
    """Make a statement's clause that of a question with these words, the last of which is the old full stop."""
    question = add_phrase(tree, "SBARQ", NOTHING, ROOT)
    tree.phrases[clause].label = "SQ"
    tree.phrases[clause].parent = question
    old_first = tree.words[0]
    tree.words = [old_first, *words[:-1], create_word("?", ".", question)]

    # The old first word is listed only to lose its capital.
    reorder(tree, list(range(1, len(tree.words))), "en")
    drop_empty_phrases(tree)
    return tree


def ask_for_subject(structure: Structure) -> Tree | None:
    """Turn "Tom broke the vase." into "Who broke the vase?"."""
    if (statement := find_simple_statement(structure)) is None:
        return None
    subject, verbs = statement
    verb = structure.below(verbs)[0]
    if verb.label not in ("VBD", "VBZ") or verb.lemma in AUXILIARIES:
        return None
    start = structure.span(verbs)[0]
    words = create_question_words(structure, subject) + structure.tree.words[start:]
    return finish_question(structure.tree, subject.parent, words)


def list_askable(structure: Structure, verbs: Node) -> Iterator[Node]:
    """Yield the objects, the objects of prepositions and the adverbials that a question can ask for."""
    for node in structure.dependents_of_verbs([verbs]):
        children = structure.below(node)
        if node.label == "NP" and node.function == NOTHING and structure.is_movable(node):
            yield node
        elif node.label == "S" and node.function == NOTHING and [child.label for child in children] == ["VP"]:
            yield from list_askable(structure, children[0])
        elif node.label == "PP" and len(children) == 2 and structure.is_movable(node):
            if node.function in QUESTION_ADVERBS:
                yield node
            if children[1].label == "NP" and node.function not in ("TMP", "PRP", "MNR"):
                yield children[1]


def ask_for_other_phrase(structure: Structure) -> Tree | None:
    """Turn "Tom talked about it." into "What did Tom talk about?"."""
    if (statement := find_simple_statement(structure)) is None:
        return None
    subject, verbs = statement
    verb, *complements = structure.below(verbs)
    is_auxiliary = [node.label for node in complements] == ["VP"] and (verb.label == "MD" or verb.lemma in AUXILIARIES)
    is_main_verb = verb.label in FORMS_OF_DO and verb.lemma != "be" and all(node.label != "VP" for node in complements)
    askable = list(list_askable(structure, verbs))
    if not askable or not (is_auxiliary or is_main_verb):
        return None

    asked = random.choice(askable)
    rest = [word for position, word in enumerate(structure.tree.words) if position not in structure.span(asked)]
    if is_auxiliary:
        auxiliary = verb
        rest = [word for word in rest if word is not verb]
        auxiliary.parent = complements[0].parent = subject.parent
    else:
        auxiliary = create_word(FORMS_OF_DO[verb.label], verb.label, subject.parent, "do")
        verb.text = verb.lemma
        verb.label = "VB"
    return finish_question(structure.tree, subject.parent, [*create_question_words(structure, asked), auxiliary, *rest])


def front_reported_clause(structure: Structure) -> Tree | None:
    """Turn "She said that it works." into "It works, she said."."""
    tree = structure.tree
    clause = structure.main_clause()
    if [node.label for node in clause] != ["NP", "VP", "."] or len(tree.words) > MAX_REPORT_LENGTH:
        return None
    children = structure.below(clause[1])
    if len(children) != 2 or children[0].lemma not in REPORTING_VERBS or children[1].label != "SBAR":
        return None
    *conjunctions, reported = structure.below(children[1])
    if reported.label != "S" or any(node.text != "that" for node in conjunctions):
        return None

    speaker_and_verb = [*structure.span(clause[0]), *structure.span(children[0])]
    full_stop = len(tree.words) - 1
    tree.words.append(create_word(",", ",", clause[0].parent))
    return reorder(tree, [*structure.span(reported), full_stop + 1, *speaker_and_verb, full_stop], "en")


def make(trees: Iterator[Tree], count: int) -> Iterator[Tree]:
    """Yield changed trees, until each change has been made often enough."""
    done: Counter[Change] = Counter()
    for tree in trees:
        structure = Structure(tree)
        changes: list[Change] = [front_reported_clause, ask_for_other_phrase, ask_for_subject]
        for change in sorted(changes, key=done.__getitem__):
            if done[change] < count and (changed := change(structure)) is not None:
                done[change] += 1
                yield changed
                break


def is_sound(tree: Tree) -> bool:
    """Say whether subjects stand only in clauses and one to each, and whether each question has a clause."""
    structure = Structure(tree)
    for phrase in tree.phrases.values():
        children = structure.below(phrase)
        subjects = sum(child.function == "SBJ" for child in children)
        if subjects > (0 if phrase.label == "VP" else 1):
            return False
        if phrase.label == "SBARQ" and any(child.label == "VP" for child in children):
            return False
    return True


def main() -> None:
    """Run the script."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("step", choices=["make", "check"])
    parser.add_argument("count", type=int, nargs="?", default=0)
    arguments = parser.parse_args()
    random.seed(1)
    trees = read_trees(sys.stdin)
    write_trees(make(trees, arguments.count) if arguments.step == "make" else filter(is_sound, trees), sys.stdout)


if __name__ == "__main__":
    main()
