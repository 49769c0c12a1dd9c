"""The `sariya` command. The engine is imported only when a command runs, so that help is quick."""

import json
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Literal

import click

from sariya import api
from sariya.calc import KINDS
from sariya.process import guard_streams, stoppable, tune
from sariya.text import one_line
from sariya_design.errors import InputError

SOME_FAIL, BAD_INPUT, FAULT = 3, 2, 1
_PATH = click.Path(path_type=Path, readable=False)
_settings_option = click.option(
    "-c", "--config", type=_PATH, metavar="SETTINGS.toml", help="Settings, as `sariya init` writes them."
)


@contextmanager
def _running() -> Iterator[Callable[[str], None]]:
    """Gives a way to show progress, and turns a fault into one message."""
    started = time.monotonic()
    tune()

    def progress(stage: str) -> None:
        if sys.stderr.isatty():
            click.echo(f"{time.monotonic() - started:5.1f} s  {stage}", err=True)

    try:
        with stoppable():
            yield progress
    except InputError:
        raise
    except Exception as error:
        if os.environ.get("SARIYA_TRACEBACK"):
            raise
        advice = "Please report it with the model. SARIYA_TRACEBACK=1 shows where it arose."
        click.echo(f"Error: a fault in Sariya ({type(error).__name__}: {error}). {advice}", err=True)
        sys.exit(FAULT)


class _Commands(click.Group):
    def main(self, *args: Any, **named: Any) -> Any:
        """An unusable input becomes one message."""
        guard_streams()
        try:
            return super().main(*args, **named)
        except InputError as error:
            click.echo(f"Error: {one_line(str(error))}", err=True)
            sys.exit(BAD_INPUT)


@click.group(cls=_Commands)
@click.version_option(package_name="sariya")
def main() -> None:
    """Designs the concrete frame of an IFC model to the Indian Standards, for gravity, wind and earthquake.

    \b
    Exit codes:
      0  done, and every member passes
      3  done, but some members fail or are unsupported
      2  the input cannot be used, and nothing is written
      1  a fault in Sariya
    130  stopped by Ctrl-C
    """


@main.command()
@click.argument("model", type=_PATH, metavar="MODEL.ifc")
@click.option("-o", "--output", type=_PATH, required=True, metavar="OUT", help="The folder to write.")
@_settings_option
@click.option("--pdf", is_flag=True, help="Also write the drawings as one PDF.")
@click.option(
    "--previous", type=_PATH, metavar="FOLDER", help="The last output, if it is not in OUT, to keep its marks."
)
@click.option(
    "--export",
    type=click.Choice(["forces", "analysis"]),
    multiple=True,
    help="Also write forces.csv, or the frame and its loads as analysis.ifc.",
)
@click.option(
    "--jobs",
    type=int,
    metavar="N",
    help="The number of processes. By default one for each core, up to 8, for a model over 100 kB.",
)
def design(
    model: Path,
    output: Path,
    config: Path | None,
    pdf: bool,
    previous: Path | None,
    export: tuple[Literal["forces", "analysis"], ...],
    jobs: int | None,
) -> None:
    """Write a model's bars, drawings, bending schedule and report."""
    with _running() as progress:
        found = api.design(
            model, output, config, previous=previous, pdf=pdf, export=export, progress=progress, jobs=jobs
        )
        from sariya.outputs.terminal import print_summary

        print_summary(found, output)
    sys.exit(SOME_FAIL if found["counts"]["fails"] or found["counts"]["unsupported"] else 0)


@main.command()
@click.argument("model", type=_PATH, metavar="MODEL.ifc")
@click.option("--json", "as_json", is_flag=True, help="Print JSON that names every element.")
@_settings_option
def inspect(model: Path, as_json: bool, config: Path | None) -> None:
    """Show what is recognised, repaired, assumed and ignored."""
    with _running() as progress:
        from sariya import pipeline
        from sariya.outputs.inspection import inspection
        from sariya.outputs.terminal import print_inspection
        from sariya.settings_file import read_settings

        found = inspection(pipeline.understand(model, read_settings(config), progress)[1])
        if as_json:
            click.echo(json.dumps(found, indent=1))
        else:
            print_inspection(found)


@main.command()
@click.argument("model", type=_PATH, metavar="MODEL.ifc")
@click.option("--json", "as_json", is_flag=True, help="Print JSON with every check and clash.")
@_settings_option
def check(model: Path, as_json: bool, config: Path | None) -> None:
    """Verify the bars that a model already has."""
    with _running() as progress:
        from sariya.outputs.review import review_results
        from sariya.outputs.terminal import print_review
        from sariya.review import review
        from sariya.settings_file import read_settings

        found = review(model, read_settings(config), progress)
        if as_json:
            click.echo(json.dumps(review_results(found), indent=1, allow_nan=False))
        else:
            print_review(review_results(found))
    sys.exit(0 if found.passes else SOME_FAIL)


@main.command()
@click.argument("kind", required=False, metavar="KIND")
@click.argument("source", type=_PATH, required=False, metavar="INPUT.toml")
@click.option("--list", "listing", is_flag=True, help="Name the kinds.")
@click.option("--example", is_flag=True, help="Print an input that runs, with every key of the kind.")
@click.option("--json", "as_json", is_flag=True, help="Print JSON.")
@click.option(
    "-o",
    "--output",
    type=_PATH,
    metavar="OUT",
    help="Write a report, and a whole member's model, drawings and schedule.",
)
@click.option("--pdf", is_flag=True, help="With -o, also write the drawings as one PDF.")
def calc(
    kind: str | None, source: Path | None, listing: bool, example: bool, as_json: bool, output: Path | None, pdf: bool
) -> None:
    """Calculate one member or structure from numbers, and show the working."""
    if listing:
        click.echo("\n".join(f"{name:20}{about}" for name, about in KINDS.items()))
        return
    with _running():
        from sariya.calc.kind import example_of, find_kind
        from sariya.keys import read_toml

        if not kind:
            raise InputError("give a kind of calculation. `sariya calc --list` names them.")
        calculate = find_kind(kind)
        if example and (source or output or as_json):
            raise InputError("--example only prints an input. Save that as a file, and run it without --example.")
        if example:
            click.echo(example_of(calculate))
            return
        if not source:
            raise InputError(f"give an input file. `sariya calc {kind} --example` prints one.")
        if pdf and not output:
            raise InputError("--pdf needs a folder to write to. Add -o OUT.")
        fields = calculate._given.model_fields
        keys = read_toml(source, [name for name, field in fields.items() if "list[" in str(field.annotation)])
        try:
            found = calculate(**keys)
        except InputError as error:
            raise InputError(f"{source}: {error}") from error
        written = found.write(output, pdf=pdf) if output else None
        click.echo(json.dumps(written or found.to_dict(), indent=1, allow_nan=False) if as_json else str(found))
        if output and written and not as_json:
            from sariya.outputs.terminal import print_calculated

            print_calculated(written, output)
    sys.exit(0 if (written["status"] if written else found.status) in ("ok", "analysed") else SOME_FAIL)


@main.command()
@click.argument("model", type=_PATH, required=False, metavar="[MODEL.ifc]")
def init(model: Path | None) -> None:
    """Write a commented sariya.toml in this folder."""
    with _running() as progress:
        from sariya.settings import Settings
        from sariya.settings_file import write_template

        header = []
        if model:
            from sariya import pipeline
            from sariya.outputs.inspection import outline

            header = [f"For {model.name}:", *outline(pipeline.understand(model, Settings(), progress)[1])]
        write_template(Path("sariya.toml"), header)
        click.echo(f"Wrote sariya.toml. Edit it, then run: sariya design {model or 'MODEL.ifc'} -c sariya.toml -o out")
