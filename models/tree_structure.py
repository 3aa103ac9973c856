"""What the scripts that rearrange sentences need to know of a tree."""

from collections.abc import Iterator

from export_trees import PHRASE_NUMBER, ROOT, Node, Tree

MAX_MOVED_WORDS = 8
SUBJECTS = ("SB", "su", "SBJ")
VERBAL_PHRASES = ("VP", "INF", "PPART")
TAGS_WITH_CAPITAL = ("NN", "NE", "NNP", "NNPS", "spec")


class Structure:
    """A tree with the children and the words of each phrase at hand."""

    def __init__(self, tree: Tree) -> None:
        self.tree = tree
        self.children: dict[int, list[Node]] = {number: [] for number in [*tree.phrases, ROOT]}
        self.spans: dict[int, list[int]] = {}
        for position, word in enumerate(tree.words):
            self.spans[id(word)] = [position]
            self.children[word.parent].append(word)
        for number, phrase in tree.phrases.items():
            self.children[number].sort(key=self.span)
            self.spans[id(phrase)] = sorted(i for child in self.children[number] for i in self.span(child))
            self.children[phrase.parent].append(phrase)

    def span(self, node: Node) -> list[int]:
        """Return the positions of a node's words."""
        return self.spans[id(node)]

    def below(self, node: Node) -> list[Node]:
        """Return the children of a phrase, from left to right. A word has none."""
        return self.children[int(node.text[1:])] if PHRASE_NUMBER.fullmatch(node.text) else []

    def first_word(self, node: Node) -> str:
        """Return the first word of a node in lower case."""
        return self.tree.words[self.span(node)[0]].text.lower()

    def is_movable(self, node: Node, max_words: int = MAX_MOVED_WORDS) -> bool:
        """Say whether a node is short, and has neither a gap nor punctuation in it."""
        span = self.span(node)
        is_plain = all(self.tree.words[position].text[-1].isalnum() for position in span)
        return len(span) <= max_words and span[-1] - span[0] + 1 == len(span) and is_plain

    def main_clause(self) -> list[Node]:
        """Return the children of the main clause if the sentence is a statement that starts with its subject."""
        for node in self.children[ROOT]:
            children = self.below(node)
            starts_sentence = node.label in ("S", "SMAIN") and self.span(node)[0] == 0 and len(children) > 1
            if starts_sentence and children[0].function in SUBJECTS and self.tree.words[-1].text == ".":
                return children
        return []

    def dependents_of_verbs(self, nodes: list[Node]) -> Iterator[Node]:
        """Yield some nodes, or in place of a verb phrase all that depends on its verbs."""
        for node in nodes:
            yield from self.dependents_of_verbs(self.below(node)) if node.label in VERBAL_PHRASES else [node]

    def move(self, node: Node, before: int) -> list[int]:
        """Return the order of the words in which a node stands before the word at a position."""
        span = self.span(node)
        others = [position for position in range(len(self.tree.words)) if position not in span]
        return [i for i in others if i < before] + span + [i for i in others if i >= before]


def reorder(tree: Tree, order: list[int], language: str) -> Tree:
    """Put the words of a tree in a new order, and move the capital to the new first word."""
    old_first = tree.words[0]
    tree.words = [tree.words[position] for position in order]
    new_first = tree.words[0]
    if new_first is not old_first and old_first.text[0].isupper():
        is_common_noun = old_first.label == "NN" and language == "en"
        is_name = (old_first.label in TAGS_WITH_CAPITAL and not is_common_noun) or "eigen" in old_first.morphology
        if not is_name and old_first.text != "I":
            old_first.text = old_first.text[0].lower() + old_first.text[1:]
        new_first.text = new_first.text[0].upper() + new_first.text[1:]
    return tree
