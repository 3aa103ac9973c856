"""Parse German, Dutch and English into trees with crossing branches; and read, search, write and score such trees."""

from espalier._errors import InputError, QueryError
from espalier._parser import Parser, load, parse
from espalier._search import Hit, Query, search
from espalier._tree import Node, Token, Tree
from espalier._treebank import Accuracy, evaluate, from_string, read, write

__all__ = [
    "Accuracy",
    "Hit",
    "InputError",
    "Node",
    "Parser",
    "Query",
    "QueryError",
    "Token",
    "Tree",
    "evaluate",
    "from_string",
    "load",
    "parse",
    "read",
    "search",
    "write",
]
