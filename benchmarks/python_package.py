"""Measure the installed Python package, for the benchmark "python". Each command prints one line of JSON.

Usage: python_package.py speed FILE.tokens MODEL   seconds to parse a file on one thread, and to read every tree too
       python_package.py memory COUNT MODEL        megabytes in use, at even intervals in parsing so many sentences
"""

import json
import os
import sys
import time
from pathlib import Path

import espalier

INTERVALS = 5


def measure_speed(path: str, parser: espalier.Parser, reads_trees: bool) -> float:
    """Return the seconds that parsing takes, with reading the file."""
    start = time.perf_counter()
    with open(path, encoding="utf-8") as file:
        for tree in parser.parse_sentences((line.split() for line in file), threads=1):
            if reads_trees and not (tree.tokens and tree.root.children):
                raise SystemExit("A tree is empty.")
    return time.perf_counter() - start


def measure_memory(count: int, parser: espalier.Parser) -> list[int]:
    """Parse sentences that all differ, look into each tree, and return the resident memory at even intervals."""
    megabytes = []
    texts = (f"Zij leest boek {number}." for number in range(count))
    for number, trees in enumerate(parser.parse_many(texts), start=1):
        if not trees[0].root.children:
            raise SystemExit("A tree is empty.")
        if number % (count // INTERVALS) == 0:
            pages = int(Path("/proc/self/statm").read_text().split()[1])
            megabytes.append(pages * os.sysconf("SC_PAGE_SIZE") >> 20)
    return megabytes


def main() -> None:
    """Run the script."""
    command, argument, model = sys.argv[1:]
    parser = espalier.load(model)
    if command == "speed":
        print(json.dumps([measure_speed(argument, parser, reads_trees) for reads_trees in (False, True)]))
    else:
        print(json.dumps(measure_memory(int(argument), parser)))


if __name__ == "__main__":
    main()
