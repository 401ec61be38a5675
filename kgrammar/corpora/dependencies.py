"""Dependency treebanks: CoNLL-U, CoNLL-X, Malt-TAB, KLUE, and Table 1 of Lee and Lee."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from nltk.parse import DependencyGraph

from kgrammar.corpora.format import Format, Line, at, blocks, fault
from kgrammar.dependency.annotation import Annotation, Columns, Token, tokens_from
from kgrammar.dependency.heads import find_fault
from kgrammar.dependency.tree import DependencyTree
from kgrammar.errors import KGrammarError, excerpt
from kgrammar.korean import Eojeol
from kgrammar.korean.columns import from_columns, join_morphemes

_NUMBER = re.compile(r"-?[0-9]{1,9}")
_NOT_A_WORD = re.compile(r"[0-9]+[-.][0-9]+")  # A multiword token, or an empty node.
_LINE_BREAKS = re.compile(r"[\t\r\n]")

Cells = list[str]


@dataclass(frozen=True)
class _Layout:
    """A format of one word to a row. ``names`` are its columns, HEAD and DEPREL among them."""

    name: str
    names: tuple[str, ...]
    #: A row's columns; and a word's cells, by the names of the columns.
    read_word: Callable[[dict[str, str]], Columns]
    write_word: Callable[[Token, Columns], dict[str, str]]
    #: What starts a comment when one is written. A format without comments has none.
    comment: str = ""

    def detect(self, lines: Sequence[Line]) -> bool:
        rows = [_cells(line.text) for line in lines if line.text and line.text[0] != "#"]
        widths = Counter(map(len, rows))
        if not rows or widths[len(self.names)] < max(widths.values()):
            return False
        rows = [row for row in rows if len(row) == len(self.names)]
        if "ID" in self.names:
            return any(row[0] == "1" for row in rows)
        return 2 * sum(bool(_NUMBER.fullmatch(row[2])) for row in rows) > len(rows)

    def read(self, lines: Iterable[Line]) -> Iterator[Any]:
        comments: list[str] = []
        for block in blocks(lines):
            comments += [line.text for line in block if self._is_comment(line)]
            if rows := [line for line in block if not self._is_comment(line)]:
                yield self._sentence(rows, comments)
                comments = []

    def _is_comment(self, line: Line) -> bool:
        if not line.text.startswith("#") or "ID" in self.names:
            return line.text.startswith("#")
        cells = _cells(line.text)  # With no number before it, the word itself may be "#".
        return len(cells) != len(self.names) or not _NUMBER.fullmatch(cells[2])

    def _sentence(self, lines: list[Line], comments: list[str]) -> Any:
        words: list[Line] = []
        rows: list[dict[str, str]] = []
        columns: list[Columns] = []
        other_rows: list[tuple[int, str]] = []
        for line in lines:
            with at(line):
                row = self._row(line.text, len(rows) + 1)
                if _NOT_A_WORD.fullmatch(row.get("ID", "")):
                    other_rows.append((len(rows), "\t".join(row.values())))
                    continue
                columns.append(self.read_word(row))
            words.append(line)
            rows.append(row)
        with at(lines[0]):
            if not rows:
                raise KGrammarError("the sentence has no words")
            tokens = tokens_from(columns)
        if all(row["HEAD"] == "_" for row in rows):
            return tokens  # Tagged, and waiting to be parsed.
        heads = _heads(words, [row["HEAD"] for row in rows])
        relations = [row["DEPREL"] for row in rows] if "DEPREL" in self.names else None
        if relations and self is _TABLE_1:
            relations = [name.lower() if name in ("DEP", "ROOT") else name for name in relations]
        annotation = Annotation(columns, comments, other_rows)
        return DependencyTree._of(tokens, heads, relations, annotation)

    def _row(self, text: str, number: int) -> dict[str, str]:
        cells = _cells(text)
        if self is _KLUE and "\t" not in text and len(cells) > len(self.names):
            cells[2:-3] = [" ".join(cells[2:-3])]  # Its morphemes have spaces between them too.
        if len(cells) != len(self.names):
            raise KGrammarError(
                f"expected {len(self.names)} columns ({' '.join(self.names)}), found {len(cells)}"
            )
        row = dict(zip(self.names, cells, strict=True))
        written = row.get("ID", str(number))
        if written != str(number) and not _NOT_A_WORD.fullmatch(written):
            hint = "; is a blank line missing before it?" if written == "1" else ""
            raise KGrammarError(f"expected word number {number}, found {excerpt(written)}{hint}")
        return row

    def write(self, graph: Any) -> str:
        tree = DependencyTree.from_graph(graph)
        columns, comments, other_rows = tree.annotation
        lines = []
        words = zip(tree.tokens, columns, tree.heads, tree.relations, strict=True)
        for number, (token, word, head, relation) in enumerate(words, 1):
            if self is _TABLE_1 and relation in ("dep", "root"):
                relation = relation.upper()
            row = {"ID": str(number), "HEAD": str(head), "DEPREL": relation}
            row |= self.write_word(token, word)
            lines.append("\t".join(_checked(row[name]) for name in self.names))
        if self is _CONLLU:
            for position, line in reversed(other_rows):
                lines.insert(position, line)
        if self.comment:
            lines[:0] = [f"{self.comment}{line.lstrip('#')}" for line in comments]
        return "\n".join(lines) + "\n\n"


def _cells(text: str) -> Cells:
    if "\t" in text:
        return [cell.strip(" ") or "_" for cell in text.split("\t")]
    return re.split(" +", text)


def _checked(cell: str) -> str:
    if not cell or cell != cell.strip(" ") or _LINE_BREAKS.search(cell):
        raise KGrammarError(f"{excerpt(cell)} cannot stand in a column, because of its white space")
    return cell


def _heads(lines: list[Line], cells: Cells) -> list[int]:
    for line, cell in zip(lines, cells, strict=True):
        if not _NUMBER.fullmatch(cell):
            raise fault(line, f"the head must be a number, not {excerpt(cell)}")
    heads = [int(cell) for cell in cells]
    if found := find_fault(heads):
        word, message = found
        raise fault(lines[word - 1], message)
    return heads


def _korean(token: Token, name: str) -> Eojeol:
    if not isinstance(token, Eojeol):
        raise KGrammarError(f"the {name} format holds Korean morphemes, not {excerpt(token)}")
    return token


def _read_conll(row: dict[str, str]) -> Columns:
    return Columns(*(row[name.upper()] for name in Columns._fields))


def _write_conll(_: Token, word: Columns) -> dict[str, str]:
    return {name.upper(): value for name, value in word._asdict().items()}


def _write_conllx(token: Token, word: Columns) -> dict[str, str]:
    """The last two columns are PHEAD and PDEPREL, so what CoNLL-U has there cannot stay."""
    row = _write_conll(token, word)
    if not _NUMBER.fullmatch(word.deps):
        row |= {"DEPS": "_", "MISC": "_"}
        if "OrigLemma=" in word.misc:
            row["LEMMA"] = Columns.of(token).lemma
    return row


def _read_klue(row: dict[str, str]) -> Columns:
    return Columns.of(from_columns(row["FORM"], row["LEMMA"], row["POS"].split("+"), " "))


def _write_klue(token: Token, word: Columns) -> dict[str, str]:
    morphemes = join_morphemes(_korean(token, "klue"), " ")
    return {"FORM": word.form, "LEMMA": morphemes, "POS": word.tag}


def _read_table_1(row: dict[str, str]) -> Columns:
    tags = re.split(r"(?<!\b[WZ])_", row["TAGS"])  # Kiwi has tags such as W_URL.
    return Columns.of(from_columns(None, row["MORPHEMES"], tags, "_"))


def _write_table_1(token: Token, _: Columns) -> dict[str, str]:
    eojeol = _korean(token, "table1")
    return {"MORPHEMES": join_morphemes(eojeol, "_"), "TAGS": "_".join(eojeol.tags)}


def _read_malt(row: dict[str, str]) -> Columns:
    return Columns(row["FORM"], xpos=row["TAG"])


def _write_malt(_: Token, word: Columns) -> dict[str, str]:
    return {"FORM": word.form, "TAG": word.tag}


_TEN = ("ID", "FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS", "MISC")
_CONLLU = _Layout("conllu", _TEN, _read_conll, _write_conll, "#")
_CONLLX = _Layout("conllx", _TEN, _read_conll, _write_conllx)
_KLUE = _Layout(
    "klue", ("ID", "FORM", "LEMMA", "POS", "HEAD", "DEPREL"), _read_klue, _write_klue, "##"
)
_TABLE_1 = _Layout(
    "table1", ("ID", "MORPHEMES", "TAGS", "HEAD", "DEPREL"), _read_table_1, _write_table_1
)
_MALT = _Layout("malt", ("FORM", "TAG", "HEAD", "DEPREL"), _read_malt, _write_malt)
_MALT_3 = _Layout("malt3", ("FORM", "TAG", "HEAD"), _read_malt, _write_malt)

FORMATS = tuple(
    Format(
        layout.name,
        "dependency",
        layout.detect,
        layout.read,
        layout.write,
        lambda sentence: isinstance(sentence, DependencyGraph),
        endings,
    )
    for layout, endings in [
        (_CONLLU, (".conllu",)),
        (_CONLLX, (".conllx",)),
        (_KLUE, (".klue",)),
        (_TABLE_1, (".table1",)),
        (_MALT, (".malt",)),
        (_MALT_3, (".dp",)),
    ]
)
