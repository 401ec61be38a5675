"""The ``kgrammar`` command: a thin layer over the library."""

import io
import os
import sys
import warnings
from collections.abc import Callable, Iterable
from itertools import chain, islice
from pathlib import Path
from typing import Any

import click
from nltk.chunk import ChunkParserI
from nltk.parse import DependencyGraph, ParserI
from nltk.tree import Tree

import kgrammar
from kgrammar.console import (
    STANDARD,
    check_writable,
    emit,
    is_typed,
    keywords,
    read_prose,
    read_sentences,
    tell,
    write_sentences,
)
from kgrammar.corpora.files import FORMATS, sample
from kgrammar.course import copy_tutorials
from kgrammar.draw.fonts import install_font
from kgrammar.errors import KGrammarError
from kgrammar.model import METHODS, bundled_models, load, model_class
from kgrammar.papers import PAPERS, paper
from kgrammar.report import Report, Table
from kgrammar.resources import resource
from kgrammar.storage import read_header
from kgrammar.tagging.reader import OPENING, ProseReader, check_language, corpus_language
from kgrammar.tokens import tokens_of

_DEMO_SENTENCES = (2, 7, 10)  # Which sentences of the Korean sample the demo parses.

_OPTION = click.option(
    "--option",
    "-O",
    "options",
    multiple=True,
    metavar="NAME=VALUE",
    help="Any other keyword of the Python function, such as epochs=5.",
)
_OUTPUT = click.option("-o", "--output", metavar="FILE", help="Write here, not to standard output.")
_TO = click.option("--to", type=click.Choice(list(FORMATS)), help="The format to write.")


def _reads_files(command: Callable[..., None]) -> Callable[..., None]:
    source = click.option(
        "--from", "--format", "format", type=click.Choice(list(FORMATS)), help="The input's format."
    )
    return source(click.option("--encoding", help="The input's encoding, such as cp949.")(command))


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(kgrammar.__version__, prog_name="kgrammar")
def cli() -> None:
    """Chunking, sentence segmentation and Korean parsing, on NLTK.

    MODEL is a bundled model's name or a file. A FILE that is left out, or is -, is standard input.
    """


@cli.command()
def demo() -> None:
    """Parse a few Korean sentences with the bundled model, and show their trees."""
    parser, sentences = load("headfinal-ko"), sample("korean.conllu")
    for number in _DEMO_SENTENCES:
        gold = sentences[number - 1]
        notes = dict(comment[2:].split(" = ") for comment in gold.annotation.comments)
        click.echo(f"{notes['text']}  '{notes['text_en']}'\n{parser.parse_one(gold.tokens)}\n")


@cli.command()
@click.argument("names", nargs=-1)
@click.option("--rebuild", is_flag=True, help="Train the models again, from the public corpora.")
@click.option("-o", "--output", metavar="FOLDER", help="Where rebuilt models go instead.")
def models(names: tuple[str, ...], rebuild: bool, output: str | None) -> None:
    """List the bundled models; or with NAMES, say what those were trained on."""
    if output and not rebuild:
        raise click.UsageError("--output says where rebuilt models go, so it needs --rebuild")
    if rebuild:
        _rebuild(names, Path(output) if output else resource("data") / "models")
    elif names:
        for name in names:
            rows = [[key, str(value)] for key, value in load(name).info.items()]
            click.echo(f"{Table([name, ''], rows)}\n")
    else:
        rows = []
        for name, path in bundled_models().items():
            rows.append([name, path.stat().st_size / 1e6, read_header(path)["info"]["description"]])
        note = "kgrammar models NAME shows a model's data, credit and licence."
        click.echo(Table(["model", "MB", "what it is"], rows, note=note))


def _rebuild(names: Iterable[str], folder: Path) -> None:
    from kgrammar.papers.bundle import recipes

    chosen = recipes(names)
    folder.mkdir(parents=True, exist_ok=True)
    for name, recipe in chosen.items():
        recipe.build().save(folder / f"{name}.kgm")
        click.echo(f"rebuilt {name}", err=True)


@cli.command()
@click.argument("model")
@click.argument("file", default="-")
@_TO
@_OUTPUT
@click.option("--draw", "--tree", "as_picture", is_flag=True, help="Show trees as aligned text.")
@click.option("--explain", is_flag=True, help="Show why the model decided as it did.")
@click.option("--raw", is_flag=True, help="FILE is raw text, even if it looks tagged.")
@click.option("--lines", is_flag=True, help="FILE is raw text, with exactly a sentence to a line.")
@_reads_files
def parse(
    model: str,
    file: str,
    to: str | None,
    output: str | None,
    as_picture: bool,
    explain: bool,
    raw: bool,
    lines: bool,
    format: str | None,
    encoding: str | None,
) -> None:
    """Parse, chunk, segment or tag FILE: raw text, tagged lines, or any corpus file.

    A terminal gets pictures, and a pipe or a file gets a corpus format, unless you choose.
    """
    if format and (raw or lines):
        raise click.UsageError("--from names a corpus format, so it cannot go with raw text")
    if to and (as_picture or explain):
        raise click.UsageError(
            "--to names a corpus format, so it cannot go with --draw or --explain"
        )
    loaded = load(model)
    prose = ProseReader(loaded, by_line=lines)
    if raw or lines:
        source = read_prose(file, encoding, prose)
    else:
        source = read_sentences(file, format, encoding, prose)
    opening = list(islice(source, 1 if is_typed(file) else OPENING))
    check_language(loaded, opening)
    sentences = map(tokens_of, chain(opening, source))
    if explain:
        emit((f"{loaded.explain(tokens)}\n\n" for tokens in sentences), output)
        return
    if is_typed(file):
        results = map(loaded.parse_one, sentences)
    elif prose.finished:
        results = sentences
    elif isinstance(loaded, ChunkParserI) or not isinstance(loaded, ParserI):
        results = loaded.parse_sents(sentences)
    else:  # NLTK's parsers give an iterator of trees for each sentence.
        results = map(next, loaded.parse_sents(sentences))
    has_trees = loaded.method != "tagger"
    if has_trees and (as_picture or (sys.stdout.isatty() and not to and not output)):
        emit((f"{kgrammar.draw(result)}\n\n" for result in results), output)
    else:
        write_sentences(results, output, to)


@cli.command()
@click.argument("method", type=click.Choice(list(METHODS)))
@click.argument("files", metavar="FILE...", nargs=-1)
@click.option("-o", "--output", metavar="MODEL", required=True, help="The model file to write.")
@click.option("--preset", help='"paper" is the method exactly as published.')
@click.option("--epochs", type=int, help="Passes over the corpus, for the perceptron methods.")
@click.option("--seed", type=int, help="The same seed gives the same model.")
@_OPTION
@_reads_files
def train(
    method: str,
    files: tuple[str, ...],
    output: str,
    options: tuple[str, ...],
    format: str | None,
    encoding: str | None,
    **common: Any,
) -> None:
    """Train a model on annotated sentences."""
    check_writable(output)
    trainer = model_class(method).train
    chosen = {name: value for name, value in common.items() if value is not None}
    corpus = chain.from_iterable(read_sentences(file, format, encoding) for file in files or ["-"])
    settings = keywords(trainer, options, chosen)
    opening = list(islice(corpus, OPENING))
    model = trainer(chain(opening, corpus), **settings)
    model.info["language"] = corpus_language(opening)
    model.info["trained_on"] = ", ".join(map(os.path.basename, files)) or "standard input"
    model.save(output)
    click.echo(f"trained on {model.info['sentences']:,} sentences, and saved {output}", err=True)


@cli.command()
@click.argument("model")
@click.argument("gold", default="-")
@_reads_files
def evaluate(model: str, gold: str, **reading: Any) -> None:
    """Score a model on the annotated sentences of GOLD."""
    loaded, sentences = load(model), list(read_sentences(gold, **reading))
    check_language(loaded, sentences[:OPENING])
    click.echo(loaded.evaluate(sentences))


@cli.command()
@click.argument("file", default="-")
@click.argument("target", required=False)
@_TO
@_OUTPUT
@click.option("--head-final", is_flag=True, help="Make dependency trees head-final on the way.")
@_reads_files
def convert(
    file: str,
    target: str | None,
    to: str | None,
    output: str | None,
    head_final: bool,
    **reading: Any,
) -> None:
    """Write the sentences of FILE in another format, to TARGET or to standard output."""
    if target and output:
        raise click.UsageError("TARGET and --output are the same thing; give one of them")
    sentences = read_sentences(file, **reading)
    if head_final:
        sentences = (kgrammar.DependencyTree.from_graph(s).to_head_final() for s in sentences)
    write_sentences(sentences, output or target, to)


@cli.command()
@click.argument("file", default="-")
@click.option("-n", "--sentence", type=click.IntRange(1), help="Only this sentence, from 1.")
@click.option("-o", "--output", metavar="FILE", help="Save as .svg, .png, .pdf, .tex or .txt.")
@_reads_files
def draw(file: str, sentence: int | None, output: str | None, **reading: Any) -> None:
    """Show the trees of FILE as aligned text, or save one of them as a picture."""
    trees = map(_drawable, read_sentences(file, **reading))
    output = None if output == STANDARD else output
    if sentence is None and output is None:
        emit((f"{kgrammar.draw(tree)}\n\n" for tree in trees), None)
        return
    tree = next((tree for number, tree in enumerate(trees, 1) if number == (sentence or 1)), None)
    if tree is None:
        raise KGrammarError(f"the input has no sentence {sentence or 1}")
    picture = kgrammar.draw(tree, output)
    if output is None:
        click.echo(picture)
    elif sentence is None and next(trees, None) is not None:
        click.echo("drew the first sentence; --sentence chooses another", err=True)


def _drawable(sentence: Any) -> Any:
    if not isinstance(sentence, Tree | DependencyGraph):
        raise KGrammarError(
            "the input has no trees to draw; kgrammar parse MODEL --draw makes them"
        )
    return sentence


@cli.command(epilog=f"PAPER is one of {', '.join(PAPERS)}, or the start of one.")
@click.argument("name", metavar="PAPER")
@click.option("--quick", is_flag=True, help="Use a slice of the corpus, to finish in class.")
@click.option(
    "--data",
    type=click.Path(exists=True, file_okay=False),
    metavar="FOLDER",
    help="The folder of corpora, as KGRAMMAR_DATA.",
)
@click.option("--html", metavar="FILE", help="Also save the tables and pictures as a page.")
@_OPTION
def reproduce(
    name: str, quick: bool, data: str | None, html: str | None, options: tuple[str, ...]
) -> None:
    """Rerun a paper's experiments, and show the results beside its published figures."""
    if html:
        check_writable(html)
    if data:
        os.environ["KGRAMMAR_DATA"] = data
    run, parts = paper(name).reproduce, []
    for part in run(**keywords(run, options, {"quick": quick})):
        parts.append(part)
        click.echo(f"{Report(part)}\n")
    if html:
        emit(['<!doctype html><meta charset="utf-8">\n', Report(*parts)._repr_html_()], html)


@cli.command()
@click.argument("folder", default="kgrammar-tutorials")
@click.option("--no-solutions", is_flag=True, help="Leave out the solutions to the exercises.")
def tutorials(folder: str, no_solutions: bool) -> None:
    """Copy the tutorial notebooks into FOLDER. No file is ever overwritten."""
    written, kept = copy_tutorials(folder, solutions=not no_solutions)
    emit((f"{path}\n" for path in written), None)
    if kept:
        click.echo(f"files that were there already, and are left alone: {len(kept)}", err=True)
    click.echo(f'to begin, run: jupyter lab "{folder}"', err=True)
    click.echo("if Korean shows there as empty boxes, run: kgrammar font", err=True)


@cli.command()
def font() -> None:
    """Install a Korean and Chinese font for this user, if they show as empty boxes."""
    if copy := install_font():
        click.echo(f"installed {copy}; restart the browser or the terminal to use it", err=True)
    else:
        click.echo("this system comes with fonts for Korean and Chinese", err=True)


def main(arguments: list[str] | None = None) -> None:
    """Run the command. A user's mistake ends it with one line and a non-zero status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: tell(str(message))
            cli.main(arguments, "kgrammar", standalone_mode=False)
    except click.exceptions.NoArgsIsHelpError as request:
        click.echo(request.format_message())
    except click.ClickException as error:
        tell(error.format_message())
        sys.exit(error.exit_code)
    except (KGrammarError, OSError) as error:
        tell(str(error))
        sys.exit(1)
    except click.Abort:
        sys.exit(130)
