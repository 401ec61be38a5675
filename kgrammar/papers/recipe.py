"""How a bundled model is made, and whom it credits."""

from collections.abc import Callable
from dataclasses import dataclass

from kgrammar.model import Model


@dataclass(frozen=True)
class Source:
    """Training data, with the people who labelled it and its licence."""

    language: str
    trained_on: str
    credit: str
    licence: str


KAIST = Source(
    "ko",
    "UD Korean Kaist, 22,124 training sentences, made head-final",
    "Choi et al. 1994; Chun, Han, Hwang and Choi 2018",
    "CC BY-SA 4.0",
)
GUM = Source(
    "en",
    "GUM's training split: academic, bio, court, interview, news and voyage",
    "Amir Zeldes and the GUM annotators",
    "annotations CC BY 4.0; texts CC BY or CC BY-SA",
)
GSDSIMP = Source(
    "zh",
    "UD Chinese GSDSimp, only the 500 sentences of its dev split",
    "the UD contributors",
    "CC BY-SA 4.0",
)
CONLL2000 = Source(
    "en",
    "CoNLL-2000, 8,936 training sentences",
    "Tjong Kim Sang and Buchholz 2000",
    "distributed freely for the shared task; no licence is stated",
)


@dataclass(frozen=True)
class Recipe:
    """One line on what the model is, its data, and the function that trains it."""

    description: str
    source: Source
    train: Callable[[], Model]

    def build(self) -> Model:
        """Train the model, and record its credits in it."""
        model = self.train()
        model.info.update(description=self.description, **vars(self.source))
        return model
