"""Every notebook runs, its solutions are right, and what is committed is fit to read."""

import os
import re
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import kgrammar as kg

FOLDER = Path(__file__).parents[1] / "tutorials"
TUTORIALS = sorted(FOLDER.glob("*.ipynb"))
SOLUTIONS = [FOLDER / "solutions" / tutorial.name for tutorial in TUTORIALS]

PASSED = re.compile(r"\b(right|correct)([.!:]|$)", re.IGNORECASE | re.MULTILINE)
FAILED = re.compile(r"\b(not (yet|quite|solved)|try again)\b", re.IGNORECASE)
PATH = re.compile(r"(?<![\w.])/(home|root|tmp|usr|opt|var|work|Users)/|site-packages|\b[A-Z]:\\\\")


def each(paths):
    return pytest.mark.parametrize("path", paths, ids=lambda p: p.relative_to(FOLDER).as_posix())


def read(path):
    return nbformat.read(path, as_version=4)


def outputs(notebook):
    return [output for cell in notebook.cells for output in cell.get("outputs", [])]


def printed(notebook, stream="stdout"):
    return "".join(output.text for output in outputs(notebook) if output.get("name") == stream)


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Run a notebook in an empty folder, on the very package that the other tests import."""
    paths = [str(Path(kg.__file__).parents[1]), os.environ.get("PYTHONPATH")]
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join(filter(None, paths)))
    resources = {"metadata": {"path": str(tmp_path)}}
    return lambda path: NotebookClient(read(path), timeout=600, resources=resources).execute()


def test_the_index_lists_the_whole_course_in_order():
    index = (FOLDER / "README.md").read_text(encoding="utf-8")
    listed = re.findall(r"\]\((\d\d-[\w-]+\.ipynb)\)", index)
    assert list(dict.fromkeys(listed)) == [tutorial.name for tutorial in TUTORIALS]
    assert len(TUTORIALS) >= 6


@each(TUTORIALS)
def test_the_tutorial_runs_and_leaves_its_exercises_unsolved(path, run):
    notebook = run(path)
    assert len(FAILED.findall(printed(notebook))) >= 3
    assert "Warning" not in printed(notebook, "stderr")


@each(SOLUTIONS)
def test_the_solutions_pass_their_checks(path, run):
    text = printed(run(path))
    assert not FAILED.search(text)
    exercises = FAILED.findall(printed(read(FOLDER / path.name)))
    assert len(PASSED.findall(text)) >= len(exercises) >= 3


@each(TUTORIALS + SOLUTIONS)
def test_the_committed_outputs_are_clean(path):
    notebook = read(path)
    nbformat.validate(notebook)
    counts = [cell.execution_count for cell in notebook.cells if cell.cell_type == "code"]
    assert counts == list(range(1, len(counts) + 1)), "it was not run once from top to bottom"
    assert not printed(notebook, "stderr")
    assert not PATH.search(re.sub(r"base64,[\w+/=]+", "", path.read_text(encoding="utf-8")))
    assert path.stat().st_size < 600_000
    for output in outputs(notebook):
        kinds = set(output.get("data", {}))
        assert output.output_type != "error"
        assert "application/vnd.jupyter.widget-view+json" not in kinds, "it needs a kernel"
        assert "image/svg+xml" not in kinds or "text/html" in kinds, "JupyterLab would hide it"


@each(TUTORIALS + SOLUTIONS)
def test_links_between_notebooks_lead_somewhere(path):
    prose = "\n".join(cell.source for cell in read(path).cells if cell.cell_type == "markdown")
    targets = re.findall(r"\]\((?!https?:)([^)#\s]+\.(?:ipynb|md))[^)]*\)", prose)
    assert [target for target in targets if not (path.parent / target).exists()] == []
