#!/usr/bin/env python3
"""Draw paragraphs from files of raw text, and write them in a shuffled order, which is the same in every run.

Usage: sample_text.py FILE[:THOUSANDS]... > SAMPLE.txt

THOUSANDS is about how many thousand words to draw from the file; without it, all are taken. A paragraph that holds
one of the sentences in the folder everyday is left out, since those are never trained on.
"""

import argparse
import random
import re
import sys
from collections.abc import Iterator
from pathlib import Path

from collect_text import letters_and_digits

SENTENCE_BREAK = re.compile(r"(?<=[.!?]) ")


def read_check_sentences() -> set[str]:
    """Return the everyday sentences, in the form in which they are compared."""
    tables = (Path(__file__).parent / "everyday").glob("*.tsv")
    rows = (row for table in tables for row in table.read_text(encoding="utf-8").splitlines()[1:])
    return {letters_and_digits(row.split("\t")[1]) for row in rows}


def draw(source: str, excluded: set[str], rng: random.Random) -> Iterator[str]:
    """Yield paragraphs of one FILE[:THOUSANDS]."""
    path, _, thousands = source.partition(":")
    paragraphs = [line for line in Path(path).read_text(encoding="utf-8").split("\n") if line]
    rng.shuffle(paragraphs)
    words_left = 1000 * int(thousands) if thousands else sys.maxsize
    for paragraph in paragraphs:
        if words_left <= 0:
            return
        if excluded.isdisjoint(map(letters_and_digits, SENTENCE_BREAK.split(paragraph))):
            words_left -= paragraph.count(" ") + 1
            yield paragraph


def main() -> None:
    """Run the script."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("sources", nargs="+", metavar="FILE[:THOUSANDS]")
    rng = random.Random(1)
    excluded = read_check_sentences()
    sample = [paragraph for source in parser.parse_args().sources for paragraph in draw(source, excluded, rng)]
    rng.shuffle(sample)
    sys.stdout.writelines(f"{paragraph}\n\n" for paragraph in sample)


if __name__ == "__main__":
    main()
