import pytest

import kgrammar as kg
from kgrammar.corpora import sample


@pytest.fixture(scope="package")
def treebank():
    return sample("korean.conllu")


@pytest.fixture(scope="package")
def paper(treebank):
    return kg.CompositeParser.train(treebank, preset="paper")


@pytest.fixture(scope="package")
def default(treebank):
    return kg.CompositeParser.train(treebank)


@pytest.fixture(scope="package")
def bundled():
    return kg.load("composite-ko")
