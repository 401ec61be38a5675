"""The recipes of all the bundled models, which ``kgrammar models --rebuild`` follows."""

from collections.abc import Iterable

from kgrammar.errors import check_choice
from kgrammar.papers import PAPERS, paper
from kgrammar.papers.recipe import Recipe


def recipes(names: Iterable[str] = ()) -> dict[str, Recipe]:
    """The named recipes, or all of them, in an order in which each can use the ones before."""
    known = {name: recipe for each in PAPERS for name, recipe in paper(each).RECIPES.items()}
    wanted = list(names)
    for name in wanted:
        check_choice("the model", name, known)
    return {name: recipe for name, recipe in known.items() if name in wanted or not wanted}
