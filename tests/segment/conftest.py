import pytest

import kgrammar as kg
from kgrammar.corpora import sample


@pytest.fixture(scope="session")
def marked():
    return sample("segments-en.txt")


@pytest.fixture(scope="session")
def paper_segmenter(marked):
    return kg.Segmenter.train(marked, preset="paper", cutoff=2)


@pytest.fixture(scope="session")
def bundled_segmenter():
    return kg.load("segmenter-en")


@pytest.fixture(params=["paper_segmenter", "bundled_segmenter"])
def segmenter(request):
    return request.getfixturevalue(request.param)
