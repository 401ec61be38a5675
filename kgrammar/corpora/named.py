"""The public corpora, by name."""

import io
import os
import re
import zipfile
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

import nltk.data
from nltk.tree import Tree

from kgrammar.corpora.files import read, stream_file
from kgrammar.errors import KGrammarError, check_choice

_THREE = ("train", "dev", "test")
_LAST_WSJ_TRAINING_FILE = 149


def corpus(name: str, split: str) -> list[Any]:
    """One split of a public corpus, from the folder ``KGRAMMAR_DATA`` or from NLTK's folders."""
    check_choice("the corpus", name, _CORPORA)
    splits, reader = _CORPORA[name]
    check_choice(f"the split of {name}", split, splits)
    return list(reader(split))


def _find(relative: str) -> Path:
    folders = [os.environ["KGRAMMAR_DATA"]] if os.environ.get("KGRAMMAR_DATA") else []
    places = [Path(folder, relative) for folder in folders]
    places += [Path(folder, relative.removeprefix("nltk_data/")) for folder in nltk.data.path]
    for place in places:
        if place.exists():
            return place
    raise KGrammarError(f"{relative} was not found; put it under the folder KGRAMMAR_DATA names")


def _file(pattern: str) -> Callable[[str], list[Any]]:
    return lambda split: read(_find(pattern.format(split)))


def _members(package: str, pattern: str) -> Iterator[tuple[str, bytes]]:
    with zipfile.ZipFile(_find(f"nltk_data/corpora/{package}.zip")) as archive:
        for name in sorted(archive.namelist()):
            if re.search(pattern, name):
                yield name, archive.read(name)


def _wsj_files(package: str, ending: str, split: str) -> Iterator[tuple[str, bytes]]:
    for name, content in _members(package, rf"wsj_\d+\.{ending}$"):
        if (int(name.split("wsj_")[1][:4]) <= _LAST_WSJ_TRAINING_FILE) == (split == "train"):
            yield name, content


def _wsj(split: str) -> Iterator[Any]:
    for name, content in _wsj_files("dependency_treebank", "dp", split):
        yield from stream_file(io.BytesIO(content), name, "malt3")


def _wsj_trees(split: str) -> Iterator[Tree]:
    for _, content in _wsj_files("treebank", "mrg", split):
        for wrapped in Tree.fromstring(f"(FILE {content.decode()})"):
            yield wrapped[0]


def _conll2000(split: str) -> Iterator[Tree]:
    for name, content in _members("conll2000", rf"{split}\.txt$"):
        yield from stream_file(io.BytesIO(content), name)


def _sinica(split: str) -> Iterator[Tree]:
    from kgrammar.corpora.sinica import read_sinica

    for _, content in _members("sinica_treebank", "parsed$"):
        for number, tree in enumerate(read_sinica(content.decode().splitlines()), 1):
            if (number % 10 == 0) == (split == "test"):
                yield tree


_CORPORA: dict[str, tuple[tuple[str, ...], Callable[[str], Iterable[Any]]]] = {
    "kaist": (_THREE, _file("head-final/kaist-{}.conllu")),
    "kaist-ud": (_THREE, _file("ud/ko_kaist-ud-{}.conllu")),
    "klue": (("dev",), _file("klue/klue-dp-{}-half.tsv")),
    "gum": (_THREE, _file("ud/en_gum-open-{}.conllu")),
    "gsdsimp": (_THREE, _file("ud/zh_gsdsimp-ud-{}.conllu")),
    "wsj": (("train", "test"), _wsj),
    "wsj-trees": (("train", "test"), _wsj_trees),
    "conll2000": (("train", "test"), _conll2000),
    "sinica": (("train", "test"), _sinica),
}
