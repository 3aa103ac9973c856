"""Tests of the installed package, which .ci/python runs."""

import io
import os
import pickle
import random
import tempfile
import threading
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import espalier

FRONTED = "(ROOT (S (VP (PROAV 0=Darüber) (VVPP 2=nachgedacht)) (VAFIN 1=wird)) ($. 3=.))"
GERMAN = "Darüber muss nachgedacht werden. Sie liest ein Buch."


def show(trees: Any) -> list[str]:
    return [str(tree) for tree in trees]


class ParsingTests(unittest.TestCase):
    parser = espalier.load("de")

    def test_each_language_gets_its_model(self) -> None:
        for text, label in [(GERMAN, "S"), ("Zij leest een boek.", "SMAIN"), ("What did she buy?", "SBARQ")]:
            self.assertEqual(espalier.parse(text)[0].root.children[0].label, label)
        self.assertEqual(espalier.load("en-large").parse("She ran.")[0].tokens[1].lemma, "run")
        self.assertIs(espalier.load("de"), self.parser)

    def test_all_ways_of_parsing_agree(self) -> None:
        trees = self.parser.parse(GERMAN)
        words = [[token.word for token in tree.tokens] for tree in trees]
        self.assertEqual([tree.is_discontinuous for tree in trees], [True, False])
        self.assertEqual(list(map(show, self.parser.parse_many([GERMAN, "", GERMAN]))), [show(trees), [], show(trees)])
        self.assertEqual(show(self.parser.parse_sentences(words)), show(trees))
        self.assertEqual(show(self.parser.parse_stream(io.StringIO(GERMAN))), show(trees))
        self.assertEqual(show(self.parser.parse_stream(io.BytesIO(GERMAN.encode("utf-16")))), show(trees))

    def test_a_given_tag_is_kept(self) -> None:
        tree = self.parser.parse_sentence(["Sie", espalier.Token("liest", tag="NN")])
        self.assertEqual([token.tag for token in tree.tokens], ["PPER", "NN"])

    def test_offsets_index_the_string(self) -> None:
        text = "Gut 😀😀 so. Sie 𝒜 liest.\n\n" * 3
        for trees in self.parser.parse(text), self.parser.parse_stream(io.StringIO(text)):
            tokens = [token for tree in trees for token in tree.tokens]
            self.assertEqual("".join(token.word for token in tokens), "".join(text.split()))
            self.assertTrue(all(text.startswith(token.word, token.offset) for token in tokens))

    def test_a_pipe_is_answered_before_it_ends(self) -> None:
        reading, writing = os.pipe()
        with open(reading, "rb") as source, open(writing, "wb", buffering=0) as sink:
            sink.write(b"Sie liest ein Buch.\n\n")
            deadline = threading.Timer(30, sink.close)
            deadline.start()
            self.assertEqual(next(self.parser.parse_stream(source)).text, "Sie liest ein Buch .")
            self.assertFalse(sink.closed)
            deadline.cancel()

    def test_threads_share_a_parser(self) -> None:
        texts = [f"Sie hat {number} Bücher gelesen." for number in range(200)]
        with ThreadPoolExecutor(8) as pool:
            shared = list(pool.map(lambda text: show(self.parser.parse(text)), texts))
        self.assertEqual(shared, list(map(show, self.parser.parse_many(texts))))

    def test_a_forked_process_gets_an_error(self) -> None:
        child = os.fork()
        if child == 0:
            try:
                self.parser.parse(GERMAN)
            except RuntimeError:
                os._exit(7)
            finally:
                os._exit(0)
        self.assertEqual(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), 7)


class TreeTests(unittest.TestCase):
    tree = espalier.from_string(FRONTED)[0]

    def test_nodes(self) -> None:
        phrase, clause = self.tree.constituents
        self.assertEqual((phrase.label, phrase.text, phrase.positions), ("VP", "Darüber nachgedacht", [0, 2]))
        self.assertEqual((phrase.parent, clause.parent, self.tree.root.parent), (clause, self.tree.root, None))
        self.assertEqual([node.head_word.text for node in (phrase, clause)], ["nachgedacht", "wird"])
        self.assertEqual([node.label for node in clause.walk()], ["S", "VP", "PROAV", "VVPP", "VAFIN"])

    def test_rows(self) -> None:
        rows = self.tree.rows()
        self.assertEqual([row["parent"] for row in rows], [4, 5, 4, 6, 5, 6, None])
        self.assertEqual([row["label"] for row in rows if row["is_discontinuous"]], ["VP"])

    def test_nltk_takes_only_continuous_trees(self) -> None:
        (comma,) = espalier.from_string("(ROOT (S (A 0=a) (B 2=b)) ($, 1=,))")
        self.assertEqual(str(comma.to_nltk()), "(ROOT (S (A a) ($, ,) (B b)))")
        self.assertRaisesRegex(ValueError, "raise-nodes", self.tree.to_nltk)
        self.assertEqual(" ".join(self.tree.transform("raise-nodes").to_nltk().leaves()), self.tree.text)

    def test_drawing_and_pickling(self) -> None:
        self.assertIn(">nachgedacht<", self.tree._repr_svg_())
        (parse, _) = espalier.parse(GERMAN)
        self.assertEqual(pickle.loads(pickle.dumps(parse)).to_string("json"), parse.to_string("json"))

    def test_a_deep_tree(self) -> None:
        (tree,) = espalier.from_string("(X " * 3000 + "(A a)" + ")" * 3000)
        self.assertEqual((tree.root.head_word.text, tree.root.positions), ("a", [0]))

    def test_search_in_three_languages(self) -> None:
        for query in "VP < VVPP", '[cat="VP"] > [pos="VVPP"]', '//node[@cat="vp" or @cat="VP"]':
            self.assertEqual([hit.node.text for hit in espalier.search(query, self.tree)], ["Darüber nachgedacht"])
        (hit,) = espalier.Query("VP < VVPP=verb").find([self.tree])
        self.assertEqual((hit.named["verb"].index, hit.row()["=verb"]), (2, "nachgedacht"))

    def test_scores(self) -> None:
        accuracy = espalier.evaluate([self.tree], [self.tree.transform("raise-nodes")])
        self.assertEqual((accuracy.sentences, accuracy.f1, accuracy.disc_f1, accuracy.tags), (1, 50, 0, 100))


class FileTests(unittest.TestCase):
    tree = espalier.from_string(FRONTED)[0]

    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def test_trees_come_back(self) -> None:
        for name in "a.export", "b.xml", "c.json.gz":
            espalier.write([self.tree] * 700, self.folder / name)
        self.assertEqual(show(espalier.read(self.folder)), [FRONTED] * 2100)

    def test_a_failed_writing_leaves_no_file(self) -> None:
        with self.assertRaisesRegex(espalier.InputError, "Tree.transform"):
            espalier.write([self.tree] * 700, self.folder / "a.mrg")
        with self.assertRaises(ZeroDivisionError):
            espalier.write((self.tree for count in range(300, -1, -1) if 1 / count), self.folder / "a.export")
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_an_error_says_where_after_the_good_trees(self) -> None:
        path = self.folder / "a.mrg"
        path.write_text("(S (A a))\n(S (B")
        trees = espalier.read(path)
        self.assertEqual(next(trees).text, "a")
        with self.assertRaises(espalier.InputError) as caught:
            next(trees)
        self.assertEqual((caught.exception.file, caught.exception.line), (str(path), 2))

    def test_the_error_of_a_file_object_is_raised(self) -> None:
        class Broken(io.BytesIO):
            def read1(self, size: int | None = -1) -> bytes:
                raise ConnectionError

        self.assertRaises(ConnectionError, list, espalier.read(Broken()))

    def test_wrong_arguments_are_exceptions(self) -> None:
        parser: Any = espalier.load("de")
        package: Any = espalier
        self.assertRaises(espalier.InputError, espalier.load, "fr")
        self.assertRaises(espalier.InputError, espalier.load, __file__)
        self.assertRaises(espalier.InputError, parser.parse, "a\0b")
        self.assertRaises(ValueError, parser.parse, "\ud800")
        self.assertRaises(ValueError, parser.parse, "a", threads=0)
        self.assertRaises(ValueError, parser.parse, "a", threads=2**70)
        self.assertRaises(ValueError, parser.parse_sentence, [])
        self.assertRaises(ValueError, espalier.read, "a", format="pdf")
        self.assertRaises(TypeError, parser.parse, None)
        self.assertRaises(TypeError, parser.parse_sentence, "a b")
        self.assertRaises(TypeError, package.write, ["a"], self.folder / "a.export")
        self.assertRaises(TypeError, pickle.dumps, parser)
        with self.assertRaises(espalier.QueryError) as caught:
            espalier.Query("NP < )")
        self.assertEqual(caught.exception.position, 5)

    def test_damaged_input_is_read_or_refused(self) -> None:
        generator = random.Random(1)
        refused = 0
        for name in "export", "tiger", "alpino", "json", "discbracket":
            for _ in range(100):
                content = bytearray(self.tree.to_string(name).encode())
                content[generator.randrange(len(content))] = generator.randrange(256)
                try:
                    show(espalier.read(io.BytesIO(content), format=name))
                except espalier.InputError:
                    refused += 1
        self.assertGreater(refused, 100)
