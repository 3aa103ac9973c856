#!/usr/bin/env python3
"""Build the table by which Espalier tells Dutch, English and German apart.

Usage: build_languages.py RAW_FOLDER OUTPUT

RAW_FOLDER is the output of collect_text.py. LanguageIdentifier.cs describes the table.
"""

import math
import re
import struct
import sys
from collections import Counter
from pathlib import Path

SOURCES = {
    "nl": ["kamer56", "wikipedia", "tatoeba", "common-voice"],
    "en": ["wikipedia", "tatoeba", "common-voice", "forum-teaching", "dialogues"],
    "de": ["bundestag", "wikipedia", "tatoeba", "common-voice"],
}
CHARACTERS_PER_SOURCE = 6_000_000
WORDS_PER_LANGUAGE = 7000
WORD_SLOTS = 1 << 15
TRIGRAM_SLOTS = 1 << 14
STEPS_PER_NAT = 16
SMOOTHING = 0.3
WORD = re.compile(r"[^\W\d_]+")


def fnv(text: str) -> int:
    """The 32-bit FNV-1a hash of a text's code points. Zero marks an empty slot, so it is never returned."""
    value = 2166136261
    for character in text:
        value = ((value ^ ord(character)) * 16777619) & 0xFFFFFFFF
    return value or 1


def count_words(folder: Path, language: str) -> Counter[str]:
    counts: Counter[str] = Counter()
    for name in SOURCES[language]:
        with (folder / language / f"{name}.txt").open(encoding="utf-8") as file:
            counts.update(WORD.findall(file.read(CHARACTERS_PER_SOURCE).lower()))
    return counts


def count_trigrams(words: Counter[str]) -> Counter[int]:
    """Each word counts once, since trigrams are asked only about rare words."""
    counts: Counter[int] = Counter()
    for word in words:
        padded = f" {word} "
        counts.update(fnv(padded[i : i + 3]) % TRIGRAM_SLOTS for i in range(len(word)))
    return counts


def costs(counts: list[int], totals: list[int]) -> bytes:
    """How much less probable an event is in each language than in its most likely one."""
    logs = [math.log((count + SMOOTHING) / total) for count, total in zip(counts, totals)]
    return bytes(min(255, round((max(logs) - log) * STEPS_PER_NAT)) for log in logs)


def build_word_table(words: list[Counter[str]]) -> bytes:
    totals = [counts.total() for counts in words]
    frequent = [{word for word, _ in counts.most_common(WORDS_PER_LANGUAGE)} for counts in words]
    slots: dict[int, bytes] = {}
    for word in sorted(set().union(*frequent)):
        slot = fnv(word) % WORD_SLOTS
        while slot in slots:
            slot = (slot + 1) % WORD_SLOTS
        languages = sum(1 << i for i, known in enumerate(frequent) if word in known)
        slots[slot] = struct.pack("<I3sB", fnv(word), costs([counts[word] for counts in words], totals), languages)
    return b"".join(slots.get(slot, bytes(8)) for slot in range(WORD_SLOTS))


def build_trigram_table(words: list[Counter[str]]) -> bytes:
    trigrams = [count_trigrams(counts) for counts in words]
    totals = [counts.total() for counts in trigrams]
    return b"".join(costs([counts[slot] for counts in trigrams], totals) for slot in range(TRIGRAM_SLOTS))


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    words = [count_words(Path(sys.argv[1]), language) for language in SOURCES]
    Path(sys.argv[2]).write_bytes(build_word_table(words) + build_trigram_table(words))


if __name__ == "__main__":
    main()
