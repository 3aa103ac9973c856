#!/usr/bin/env python3
"""Extract openly licensed raw Dutch, English and German text from local git clones.

Usage: collect_text.py CLONES_FOLDER OUT_FOLDER [LANGUAGE/SOURCE ...] [--exclude FILE ...]

Each clone is CLONES_FOLDER/owner+name, of the repository owner/name on GitHub. It
may be bare, and needs its history: some sources are read at an old commit. The output
is OUT_FOLDER/LANGUAGE/SOURCE.txt, one paragraph a line, with a blank line
between paragraphs. In a collection of sentences or of turns in a dialogue, each of
these is a paragraph. Without LANGUAGE/SOURCE arguments every source is made.
A paragraph that equals a line of an --exclude file, apart from case, spaces and
punctuation, is left out; this keeps test sentences out of the training text.
"""

import argparse
import csv
import gzip
import html
import io
import json
import re
import subprocess
import sys
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

DUTCH = frozenset(
    "de het een van en dat ik niet te op voor met zijn wij we hij zij ze ook maar aan er u "
    "dit naar wordt heeft om bij".split()
)
GERMAN = frozenset(
    "der die das und ist nicht ein eine den dem von zu mit sich auf für wir ich sie es "
    "im auch des wurde war er".split()
)
FRENCH = frozenset("le la les et est que qui une du pour pas nous vous je à dans au il sur".split())
COMMONEST_ENGLISH = frozenset("the and of to that with for it".split())
ENGLISH = COMMONEST_ENGLISH | frozenset("you this are be have not by from at he she they his her what a".split())

# A language's own stop words come first, and then those of the languages that its sources may also hold.
STOP_WORDS = {
    "nl": (DUTCH, GERMAN, FRENCH | COMMONEST_ENGLISH),
    "de": (GERMAN, DUTCH, FRENCH | COMMONEST_ENGLISH),
    "en": (ENGLISH, DUTCH, GERMAN, FRENCH),
}
MIN_PROSE_WORDS = 5
MIN_UTTERANCE_WORDS = 2

TAG = re.compile(r"<[^>]*>")
NOT_ALPHANUMERIC = re.compile(r"[\W_]+")
BLANK_LINE = re.compile(r"\n[ \t]*\n")
SENTENCE_END = re.compile(r"[.!?…][\"'’”“«»)]*$")
LEFTOVER_MARKUP = re.compile(r"[<>|{}\\_=\ufffd]|\[\[|\]\]|\*\*|https?:|www\.|formula_")


def stripped(markup: str) -> str:
    """Remove tags, decode entities and collapse white space."""
    return " ".join(html.unescape(TAG.sub("", markup)).split())


KAMER_PARAGRAPH = re.compile(r"<p\s+class=\"?(?:NormalNL|NormalFR|MsoNormal)\b[^>]*>(.*?)</p>", re.S)
KAMER_TABLE = re.compile(r"<table\b.*?</table>", re.S)
KAMER_SPEAKER = re.compile(
    r"(?:\d\d\.\d{2,3}\b[^:]{0,160}|(?:De voorzits?ter|Voorzitter|L[ea] présidente?)[^.,:]{0,30}|"
    r"(?:Minister|Staatssecretaris|Eerste minister)(?: (?:[A-Z]\S+|de|van)){1,4} ?|"
    r"[^.,:]{3,40}\((?:N-VA|VB|cd&v|CD&V|Open Vld|Vooruit|sp\.a|PVDA-PTB|Ecolo-Groen)\)): *"
)
KAMER_ASIDE = re.compile(r" ?\((?:Applaus|Rumoer|Gelach|Hilariteit|Protest|Instemming|Nee|Ja|Rgt|…|\.\.\.|\d+/)[^)]*\)")
KAMER_PROCEDURE = re.compile(
    r"(?:De (?:openbare )?(?:commissie)?vergadering wordt|Het incident is|De behandeling van de|"
    r"De (?:algemene )?bespreking (?:van de artikelen )?is|Bijgevolg (?:neemt|is)|Begin van de stemming|"
    r"Het (?:wetsontwerp|wetsvoorstel) telt|De artikelen \d|Stemming over|Wij vatten de bespreking|"
    r"Heeft iedereen gestemd|Vraagt iemand het woord|Een (?:eenvoudige |eerste |tweede )?motie .*werd ingediend)"
)


def kamer(text: str) -> Iterator[str]:
    """Speeches in a report of the Belgian Chamber, saved as HTML by Word."""
    for markup in KAMER_PARAGRAPH.findall(KAMER_TABLE.sub("", text)):
        if "supportEmptyParas" in markup:
            continue
        paragraph = stripped(markup)
        if speaker := KAMER_SPEAKER.match(paragraph):
            paragraph = paragraph[speaker.end() :]
        if not KAMER_PROCEDURE.match(paragraph):
            yield KAMER_ASIDE.sub("", paragraph)


BUNDESTAG_SPEECH = re.compile(r"<rede\b.*?</rede>", re.S)
BUNDESTAG_PARAGRAPH = re.compile(r'<p klasse="(?:J|J_1|O)">(.*?)</p>', re.S)


def bundestag(text: str) -> Iterator[str]:
    """Speeches in a Bundestag record; a sentence cut by applause or heckling is rejoined."""
    for speech in BUNDESTAG_SPEECH.findall(text):
        pending = ""
        for markup in BUNDESTAG_PARAGRAPH.findall(speech):
            pending = f"{pending} {stripped(markup)}".strip()
            if SENTENCE_END.search(pending[-6:]):
                yield pending
                pending = ""


def wikiextractor(text: str) -> Iterator[str]:
    """Lines of WikiExtractor's output, without document tags and titles."""
    is_title = False
    for line in text.split("\n"):
        if not is_title and not line.startswith("<"):
            yield line.replace(" ()", "")
        is_title = line.startswith("<doc")


BELGIAN = re.compile(r"Belgi|Vlaam|Vlaanderen|Brussel")
GLUED_PARAGRAPHS = re.compile(r"(?<=[a-z0-9)]{2}[.!?])(?=[A-Z][a-z])")


def dutch_wikipedia(text: str) -> Iterator[str]:
    """Paragraphs of an article from Wikipedia's API, which drops the line break after a footnote.

    Articles on Belgium are left out, since the Lassy treebank draws on such articles.
    """
    if not BELGIAN.search(text[:1000]):
        yield from GLUED_PARAGRAPHS.sub("\n", text).split("\n")


def sentence_lines(text: str) -> Iterator[str]:
    """Paragraphs of a file with one sentence a line and headings that start with `=`."""
    for block in BLANK_LINE.split(text):
        yield " ".join(line for line in block.split("\n") if not line.startswith("="))


def plain_book(text: str) -> Iterator[str]:
    """Paragraphs of hard-wrapped text in the style of Project Gutenberg."""
    for block in BLANK_LINE.split(re.sub(r" ?\[\d+\]|_", "", text)):
        if not block.isupper():
            yield block.replace("--", " – ")


def tei_novel(text: str) -> Iterator[str]:
    """Paragraphs in the body of a TEI file, without notes."""
    body = text[text.find("<body") : text.find("</body>")]
    body = re.sub(r"<note\b[^>]*(?<!/)>.*?</note>|<!--.*?-->", "", body, flags=re.S)
    for markup in re.findall(r"<p(?: [^>]*)?>(.*?)</p>", body, flags=re.S):
        yield stripped(markup).replace("ſ", "s")


MARKDOWN_LINK = re.compile(r"\[([^\]]*)\]\((?:[^()]|\([^()]*\))*\)")
CLAUSE_NUMBER = re.compile(r"^(?:\(\d+[a-z]?\)|\d+[a-z]?\.) +")


def dutch_law(text: str) -> Iterator[str]:
    """Paragraphs of Markdown with one paragraph a line, without clause numbers."""
    for line in MARKDOWN_LINK.sub(r"\1", text).split("\n"):
        yield CLAUSE_NUMBER.sub("", line.strip()).replace("*", "")


def german_law(text: str) -> Iterator[str]:
    """Paragraphs of hard-wrapped Markdown, without clause numbers and indented lists."""
    for block in BLANK_LINE.split(text):
        block = block.strip("\n")
        if not block.startswith(" ") and "\n  " not in block and "-\n" not in block:
            yield CLAUSE_NUMBER.sub("", block)


def lines(text: str) -> Iterator[str]:
    """Sentences of a file with one sentence a line."""
    yield from text.split("\n")


def translated_side(text: str) -> Iterator[str]:
    """The translations in ManyThings' tab-separated pairs from Tatoeba."""
    for line in text.split("\n"):
        if "\t" in line:
            yield line.split("\t")[1]


def csv_text(text: str) -> Iterator[str]:
    """The lines in the column `text` of a CSV file."""
    for row in csv.DictReader(io.StringIO(text)):
        yield from row["text"].split("\n")


def schema_guided_dialogue(text: str) -> Iterator[str]:
    """Turns in the Schema-Guided Dialogue data set."""
    for dialogue in json.loads(text):
        for turn in dialogue["turns"]:
            yield turn["utterance"]


def taskmaster(text: str) -> Iterator[str]:
    """Turns in the Taskmaster dialogues."""
    for dialogue in json.loads(text):
        for turn in dialogue["utterances"]:
            yield turn["text"]


def clinc(text: str) -> Iterator[str]:
    """Requests to an assistant in CLINC150, whose parts are lists of requests with their intents."""
    for part in json.loads(text).values():
        for request, _ in part:
            yield request


def squad_questions(text: str) -> Iterator[str]:
    """Questions in a file in the format of SQuAD."""
    for article in json.loads(text)["data"]:
        for paragraph in article["paragraphs"]:
            for entry in paragraph["qas"]:
                yield entry["question"]


YAML_SENTENCES = re.compile(r"sentences:\n((?: +- .*\n)+)")


def home_assistant(text: str) -> Iterator[str]:
    """Commands and questions in the YAML lists named `sentences` of Home Assistant's tests."""
    for items in YAML_SENTENCES.findall(text):
        for item in items.splitlines():
            yield item.strip().removeprefix("- ").split(" #")[0].strip("\"' ")


POST_BODY = re.compile(r' Body="([^"]*)"')
HTML_QUOTATION = re.compile(r"<blockquote>.*?</blockquote>", re.S)
HTML_PARAGRAPH = re.compile(r"<p>(.*?)</p>", re.S)


def stack_exchange_posts(text: str) -> Iterator[str]:
    """Paragraphs in Posts.xml of a Stack Exchange dump, without quotations, which have other authors."""
    for body in POST_BODY.findall(text):
        for markup in HTML_PARAGRAPH.findall(HTML_QUOTATION.sub("", html.unescape(body))):
            yield stripped(markup)


def stack_exchange_titles(text: str) -> Iterator[str]:
    """Titles of the questions in a Stack Exchange dump that was converted to CSV."""
    for row in csv.DictReader(io.StringIO(text)):
        yield row["Title"]


MEDQUAD_ANSWER = re.compile(r"<Answer>(?:Summary : )?(.*?)</Answer>", re.S)
MEDQUAD_BREAK = re.compile(r"\s{3,}")


def medquad(text: str) -> Iterator[str]:
    """Paragraphs of the answers in MedQuAD, which has runs of spaces between paragraphs."""
    for answer in MEDQUAD_ANSWER.findall(text):
        for paragraph in MEDQUAD_BREAK.split(html.unescape(answer)):
            if " - " not in paragraph:  # A hyphen between spaces marks an item of a list.
                yield paragraph


ARTICLE_PARAGRAPH = re.compile(r"<p>((?:(?!<p>|<mml:|<fig|<table|<media|<list).)*?)</p>", re.S)


def journal_article(text: str) -> Iterator[str]:
    """Paragraphs and captions of an article in JATS, without those that hold formulas, and without its reviews."""
    article, _, _ = text.partition("<back>")
    return (stripped(paragraph) for paragraph in ARTICLE_PARAGRAPH.findall(article) if "DOI:" not in paragraph)


MARKDOWN_NON_PROSE = re.compile(r"\A---\n.*?\n---\n|```.*?```|<aside\b.*?</aside>", re.S)
MARKDOWN_ITEM = re.compile(r"^ *(?:\d+\.|[-*]) +", re.M)


def markdown(text: str) -> Iterator[str]:
    """Paragraphs and list items of Markdown that end as a sentence does, without code and quotations."""
    text = MARKDOWN_LINK.sub(r"\1", MARKDOWN_NON_PROSE.sub("", text))
    for block in BLANK_LINE.split(MARKDOWN_ITEM.sub("\n\n", text)):
        paragraph = block.replace("*", "").strip()
        if paragraph[:1].isupper() and "`" not in paragraph and SENTENCE_END.search(paragraph[-6:]):
            yield paragraph


def storybook(text: str) -> Iterator[str]:
    """Pages of a story of the African Storybook Project, if its licence allows commercial use."""
    if "License: [CC-BY]" in text:
        yield from markdown(re.sub(r"^#.*", "", text[: text.index("* License:")], flags=re.M))


@dataclass(frozen=True)
class Source:
    language: str
    name: str
    repository: str
    commit: str
    paths: str  # A regular expression for whole paths.
    extract: Callable[[str], Iterator[str]]
    max_words: int = 30_000_000
    utterances: bool = False  # The source is single sentences or turns, and all are in its language.


SOURCES = [
    Source(
        "nl",
        "kamer55",
        "transparentdemocracy/voting-data",
        "0ebbbf231c09cfa20f7fd48b6eef720153be8fb5",
        r"data/input/ip\d+x\.html",
        kamer,
    ),
    Source(
        "nl",
        "kamer56",
        "thepycoder/zijwerkenvooru",
        "d534a36b34854821ea0aa9f63736af058b710b2e",
        r"scraper/data/sources/sessions/56/meetings/.*\.html",
        kamer,
    ),
    Source(
        "nl",
        "wikipedia",
        "amjn480/projet_python_ds",
        "dde958ced243d86defed4557c69acf1aef65b75c",
        r"data/nl/.*\.txt",
        dutch_wikipedia,
    ),
    Source(
        "nl",
        "policy",
        "statengeneraal/laws-markdown",
        "91556a80a25a3da4234c8039945c6aeef4108d00",
        r"(circulaire|beleidsregel)/.*\.md",
        dutch_law,
    ),
    Source(
        "nl",
        "laws",
        "statengeneraal/laws-markdown",
        "91556a80a25a3da4234c8039945c6aeef4108d00",
        r"(wet|AMvB)/.*\.md",
        dutch_law,
        3_000_000,
    ),
    Source(
        "nl",
        "novels",
        "andreasvc/openboek",
        "23f79692e336e073792cdf870341643c71335f4c",
        r"original/(?!Nescio_Titaantjes).*\.txt",
        plain_book,
    ),  # OpenBoek has trees for Titaantjes.
    Source(
        "de",
        "bundestag",
        "fbaierl/bundeszirkus-server",
        "dea7e7a5aec075f53c9dd0c5b14234f605cf2fec",
        r"data/\d+-data\.xml",
        bundestag,
    ),
    Source(
        "de",
        "wikipedia",
        "jeevanv123/german",
        "e75ac4e6df90bcd101bac17881d9dd2ee354ba8f",
        r"wiki_\d+",
        wikiextractor,
        10_000_000,
    ),
    Source(
        "de",
        "wikipedia-core",
        "dennlinger/klexikon",
        "c909f38794b244c2d55d5b0037755390c56c9610",
        r"data/raw/wiki/.*\.txt",
        sentence_lines,
        6_000_000,
    ),
    Source(
        "de",
        "klexikon",
        "dennlinger/klexikon",
        "c909f38794b244c2d55d5b0037755390c56c9610",
        r"data/raw/klexikon/.*\.txt",
        sentence_lines,
    ),
    Source(
        "de",
        "novels",
        "COST-ELTeC/ELTeC-deu",
        "d1eed488bd579ee95151b1a291a0056a90c36fa4",
        r"level1/.*\.xml",
        tei_novel,
        3_000_000,
    ),
    Source(
        "de",
        "laws",
        "bundestag/gesetze",
        "77abca2ceea3b7b89ea70afb13b5dd55415eb124",
        r"./[^/]+/index\.md",
        german_law,
        3_000_000,
    ),
    Source(
        "en",
        "wikipedia",
        "JohanMadsen/02807_Project",
        "acb54d6bfce26289b151b0b1a91ed74acbaf6774",
        r"AA/wiki_\d+",
        wikiextractor,
        15_000_000,
    ),
    Source(
        "en",
        "novels",
        "COST-ELTeC/ELTeC-eng",
        "3db3b6738a836f0e1b276b6c9703e42f4297f978",
        r"level1/.*\.xml",
        tei_novel,
        3_000_000,
    ),
    Source(
        "nl",
        "tatoeba",
        "Helsinki-NLP/OPUS-MT-testsets",
        "ac0f19c0be3cb4e0d9450fcb2d7a9847c4bdd180",
        r"datasets/helsinki_nlp/tatoeba/testsets/.*\.nld",
        lines,
        utterances=True,
    ),
    Source(
        "de",
        "tatoeba",
        "Helsinki-NLP/OPUS-MT-testsets",
        "ac0f19c0be3cb4e0d9450fcb2d7a9847c4bdd180",
        r"datasets/helsinki_nlp/tatoeba/testsets/.*\.deu",
        lines,
        utterances=True,
    ),
    Source(
        "en",
        "tatoeba",
        "Helsinki-NLP/OPUS-MT-testsets",
        "ac0f19c0be3cb4e0d9450fcb2d7a9847c4bdd180",
        r"datasets/helsinki_nlp/tatoeba/testsets/.*\.eng",
        lines,
        1_500_000,
        utterances=True,
    ),
    Source(
        "nl",
        "tatoeba-pairs",
        "BMKessels/lstm_lecture",
        "2ef6fb5a6e851a258e29f348bc8c54a4dc04a530",
        r"nld-eng\.zip",
        translated_side,
        utterances=True,
    ),
    Source(
        "de",
        "tatoeba-pairs",
        "jhamburg/dats6450_nlp",
        "fc38d83c4353d753fb9b34d98e945cbc5fab2811",
        r"deu-eng\.zip",
        translated_side,
        utterances=True,
    ),
    Source(
        "nl",
        "common-voice",
        "mozilla/voice-web",
        "e0bfbc4be9eb6a97f7dd92eb938200f09f04ba96",
        r"server/data/nl/(sentence-collector|danielsjf|pcmill)\.txt",
        lines,
        utterances=True,
    ),
    Source(
        "de",
        "common-voice",
        "mozilla/voice-web",
        "e0bfbc4be9eb6a97f7dd92eb938200f09f04ba96",
        r"server/data/de/(sentence-collector|jf99.*|est31|DonHege)\.txt",
        lines,
        utterances=True,
    ),
    Source(
        "en",
        "common-voice",
        "mozilla/voice-web",
        "e0bfbc4be9eb6a97f7dd92eb938200f09f04ba96",
        r"server/data/en/(sentence-collector|jf99|est31|ajaydee|elleo|DNGros)\.txt",
        lines,
        utterances=True,
    ),
    Source(
        "nl",
        "commands",
        "OHF-Voice/intents",
        "3e74ab7ed8d4319293f3cc24e9895d593959e701",
        r"tests/nl/(?!_).*\.yaml",
        home_assistant,
        utterances=True,
    ),
    Source(
        "de",
        "commands",
        "OHF-Voice/intents",
        "3e74ab7ed8d4319293f3cc24e9895d593959e701",
        r"tests/de/(?!_).*\.yaml",
        home_assistant,
        utterances=True,
    ),
    Source(
        "en",
        "commands",
        "OHF-Voice/intents",
        "3e74ab7ed8d4319293f3cc24e9895d593959e701",
        r"tests/en/(?!_).*\.yaml",
        home_assistant,
        utterances=True,
    ),
    Source(
        "nl",
        "guides",
        "github/opensource.guide",
        "ebc9678e39b55ff5e5c8801d1960904692188e90",
        r"_articles/nl/.*\.md",
        markdown,
    ),
    Source(
        "de",
        "guides",
        "github/opensource.guide",
        "ebc9678e39b55ff5e5c8801d1960904692188e90",
        r"_articles/de/.*\.md",
        markdown,
    ),
    Source(
        "en",
        "guides",
        "github/opensource.guide",
        "ebc9678e39b55ff5e5c8801d1960904692188e90",
        r"_articles/[^/]*\.md",
        markdown,
    ),
    Source(
        "nl",
        "stories",
        "global-asp/global-asp",
        "b0193c31edc62935cb8cc69549a1f416cbbab42f",
        r"nl/\d.*\.md",
        storybook,
        utterances=True,
    ),
    Source(
        "de",
        "stories",
        "global-asp/global-asp",
        "b0193c31edc62935cb8cc69549a1f416cbbab42f",
        r"de/\d.*\.md",
        storybook,
        utterances=True,
    ),
    Source(
        "de",
        "questions",
        "google-deepmind/xquad",
        "7d30520c717524000f0d9d2f9c10a069acd9d285",
        r"xquad\.de\.json",
        squad_questions,
        utterances=True,
    ),
    Source(
        "de", "tutorial", "DjangoGirls/tutorial", "71c4c3dad21608a7767cf9e11b887ca1b3f35b95", r"de/.*\.md", markdown
    ),
    Source(
        "en",
        "dialogues",
        "google-research-datasets/dstc8-schema-guided-dialogue",
        "e852981ae34990f4358979625854259302feaa78",
        r"train/dialogues_\d+\.json",
        schema_guided_dialogue,
        600_000,
        utterances=True,
    ),
    Source(
        "en",
        "orders",
        "google-research-datasets/Taskmaster",
        "d92cb6af3005f1dc09c39e75e7daf4a04905e00b",
        r"TM-4-2024/data/.*\.json",
        taskmaster,
        100_000,
        utterances=True,
    ),
    Source(
        "en",
        "requests",
        "clinc/oos-eval",
        "828f8093932c8fe6ca7936c3d2e52903b1c523de",
        r"data/data_full\.json",
        clinc,
        utterances=True,
    ),
    Source(
        "en",
        "banking",
        "PolyAI-LDN/task-specific-datasets",
        "57ec275d8078af65b7731c2a98be812d844a6d6b",
        r"banking_data/.*\.csv",
        csv_text,
        utterances=True,
    ),
    Source(
        "en",
        "travel-questions",
        "gagolews/teaching-data",
        "0a4424b1215b4f979952c3ba9450baaa79471cd2",
        r"travel_stackexchange_com_2017/Posts\.csv\.gz",
        stack_exchange_titles,
        utterances=True,
    ),
    Source(
        "en",
        "forum-beer",
        "kevswanberg/beer_tentrr",
        "9573647bff33c61bdce2f07a9000a4098fd3074d",
        r"Posts\.xml",
        stack_exchange_posts,
    ),
    Source(
        "en",
        "forum-coffee",
        "Yoav-Shafir/Elasticsearch-Coffee-Search-Engine-JS",
        "97e93c92aaa379fed6d0ee9be94b2024371d6aba",
        r"Posts\.xml",
        stack_exchange_posts,
    ),
    Source(
        "en",
        "forum-teaching",
        "jrfoster/spark-intro",
        "d242829803d27f4fca6a03065fd85749f505dbef",
        r"Posts\.xml",
        stack_exchange_posts,
    ),
    Source(
        "en",
        "recipes",
        "LukeSmithxyz/based.cooking",
        "2d8642ec41ccc6162ec3123c15024dd3d22cc33b",
        r"content/(?!_).*\.md",
        markdown,
        utterances=True,
    ),
    Source(
        "en", "wikinews", "vanatteveldt/wikinews", "347254178bf343f3801aac1d03c41cc09c35decb", r"data/.*\.csv", csv_text
    ),
    Source(
        "en",
        "health",
        "abachaa/MedQuAD",
        "577bd37b96c02d1833b2c9eed2de9f96964e96cb",
        r"[14-8]_.*\.xml",
        medquad,
        600_000,
    ),
    Source(
        "en",
        "biology",
        "elifesciences/elife-articles",
        "6c97171e3855cb82db35beea99d5ef6260212e2a",
        r"elife\d+\.xml",
        journal_article,
        6_000_000,
    ),
]


def decode(data: bytes) -> str:
    try:
        text = data.decode("utf-8-sig")
    except UnicodeDecodeError:
        text = data.decode("cp1252", errors="replace")
    return text.replace("\r\n", "\n")


def unpack(path: bytes, data: bytes) -> Iterator[str]:
    """Yield the text of a file, or of each member if it is an archive."""
    if path.endswith(b".zip"):
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            for name in archive.namelist():
                yield decode(archive.read(name))
    elif path.endswith(b".gz"):
        yield decode(gzip.decompress(data))
    else:
        yield decode(data)


def read_files(clones: Path, source: Source) -> Iterator[str]:
    """Yield a source's files in a fixed shuffled order, so that a capped source is a fair sample."""
    clone = clones / source.repository.replace("/", "+")
    git = ["git", "-C", str(clone)]
    listing = subprocess.run([*git, "ls-tree", "-rz", source.commit], check=True, stdout=subprocess.PIPE).stdout
    files = []
    for entry in listing.split(b"\0")[:-1]:
        details, path = entry.split(b"\t", 1)
        if re.fullmatch(source.paths, path.decode(errors="replace")):
            files.append((zlib.crc32(path), details.split()[2], path))
    with subprocess.Popen([*git, "cat-file", "--batch"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as batch:
        assert batch.stdin and batch.stdout
        for _, blob, path in sorted(files):
            batch.stdin.write(blob + b"\n")
            batch.stdin.flush()
            header = batch.stdout.readline().split()
            if header[1] == b"missing":
                print(f"{source.repository}: blob {blob.decode()} is missing", file=sys.stderr)
                continue
            yield from unpack(path, batch.stdout.read(int(header[2]) + 1)[:-1])


def is_prose(paragraph: str, language: str) -> bool:
    """Whether a paragraph is whole sentences in the language, free of markup."""
    if not paragraph.lstrip("\"'„“‘’»«")[:1].isupper() or not SENTENCE_END.search(paragraph[-6:]):
        return False
    if LEFTOVER_MARKUP.search(paragraph):
        return False
    words = set(paragraph[:500].lower().split())
    own, *others = (len(words & stop_words) for stop_words in STOP_WORDS[language])
    return own > max(others)


def is_wanted(paragraph: str, words: int, source: Source) -> bool:
    """Whether to keep a paragraph. An utterance needs no capital, full stop or stop word."""
    if source.utterances:
        return words >= MIN_UTTERANCE_WORDS and not LEFTOVER_MARKUP.search(paragraph)
    return words >= MIN_PROSE_WORDS and is_prose(paragraph, source.language)


def letters_and_digits(text: str) -> str:
    """The form in which a paragraph is compared with the excluded sentences."""
    return NOT_ALPHANUMERIC.sub("", text).casefold()


def collect(clones: Path, out: Path, source: Source, seen: set[str], excluded: set[str]) -> int:
    """Write the source's paragraphs that are neither seen nor excluded, and return their number of words."""
    target = out / source.language / f"{source.name}.txt"
    target.parent.mkdir(parents=True, exist_ok=True)
    total = 0
    with target.open("w", encoding="utf-8", newline="\n") as file:
        for text in read_files(clones, source):
            for candidate in source.extract(text):
                words = candidate.replace("\xad", "").replace("\u200b", "").split()
                paragraph = " ".join(words)
                if paragraph in seen or not is_wanted(paragraph, len(words), source):
                    continue
                if letters_and_digits(paragraph) not in excluded:
                    seen.add(paragraph)
                    file.write(paragraph + "\n\n")
                    total += len(words)
            if total >= source.max_words:
                break
    return total


def main() -> None:
    labels = {f"{source.language}/{source.name}": source for source in SOURCES}
    parser = argparse.ArgumentParser(
        description=__doc__, usage=argparse.SUPPRESS, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("clones", type=Path, metavar="CLONES_FOLDER")
    parser.add_argument("out", type=Path, metavar="OUT_FOLDER")
    parser.add_argument("wanted", nargs="*", metavar="LANGUAGE/SOURCE", help=", ".join(labels))
    parser.add_argument(
        "--exclude",
        nargs="+",
        action="extend",
        type=Path,
        default=[],
        metavar="FILE",
        help="sentences to leave out, one a line",
    )
    arguments = parser.parse_args()
    for label in arguments.wanted:
        if label not in labels:
            parser.error(f"there is no source {label}; the sources are {', '.join(labels)}")
    excluded: set[str] = set()
    for path in arguments.exclude:
        if not path.is_file():
            parser.error(f"there is no file {path}")
        excluded.update(letters_and_digits(line) for line in decode(path.read_bytes()).splitlines())
    seen: set[str] = set()
    for label, source in labels.items():
        if not arguments.wanted or label in arguments.wanted:
            words = collect(arguments.clones, arguments.out, source, seen, excluded)
            print(f"{label}\t{words} words", flush=True)


if __name__ == "__main__":
    main()
