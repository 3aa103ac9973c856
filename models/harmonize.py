#!/usr/bin/env python3
"""Bring a treebank into line with the other data of its model. It reads and writes the export format.

Usage: harmonize.py to < IN > OUT
       harmonize.py sharp-s TEXT... < IN > OUT

to       tags the English preposition "to" as IN, as CRAFT and UD English EWT do. MASC often has TO.
sharp-s  gives Swiss German words the spelling with ß, wherever the raw text prefers that.
"""

import argparse
import re
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from export_trees import Tree, read_trees, write_trees


def retag_to(trees: Iterator[Tree]) -> Iterator[Tree]:
    """Tag "to" as a preposition where it stands in a prepositional phrase."""
    for tree in trees:
        for word in tree.words:
            if word.label == "TO" and tree.parent_label(word) in ("PP", "WHPP"):
                word.label = "IN"
        yield tree


def find_usual_spellings(texts: list[Path]) -> dict[str, str]:
    """Map each Swiss spelling with ss to the most frequent spelling in the texts."""
    counts: Counter[str] = Counter()
    for path in texts:
        with path.open(encoding="utf-8") as file:
            counts.update(word for line in file for word in re.findall(r"\w+", line) if "ss" in word or "ß" in word)
    return {word.replace("ß", "ss"): word for word, _ in reversed(counts.most_common())}


def restore_sharp_s(trees: Iterator[Tree], spellings: dict[str, str]) -> Iterator[Tree]:
    """Give each word its usual spelling."""
    for tree in trees:
        for word in tree.words:
            word.text = spellings.get(word.text, word.text)
        yield tree


def main() -> None:
    """Run the script."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("change", choices=["to", "sharp-s"])
    parser.add_argument("texts", nargs="*", type=Path)
    arguments = parser.parse_args()
    trees = read_trees(sys.stdin)
    changed = (
        retag_to(trees) if arguments.change == "to" else restore_sharp_s(trees, find_usual_spellings(arguments.texts))
    )
    write_trees(changed, sys.stdout)


if __name__ == "__main__":
    main()
