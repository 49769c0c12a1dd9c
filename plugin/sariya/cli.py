"""The `sariya` command. The engine is imported only when a command runs, so that help is quick."""

import json
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import click

SOME_FAIL, BAD_INPUT, FAULT = 3, 2, 1
_PATH = click.Path(path_type=Path, readable=False)
_settings_option = click.option(
    "-c", "--config", type=_PATH, metavar="SETTINGS.toml", help="Settings, as `sariya init` writes them."
)


@contextmanager
def _running() -> Iterator[Callable[[str], None]]:
    """Gives a way to show progress, and turns an unusable input into one message."""
    from sariya_design.structure.building import InputError

    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    started = time.monotonic()

    def progress(stage: str) -> None:
        if sys.stderr.isatty():
            click.echo(f"{time.monotonic() - started:5.1f} s  {stage}", err=True)

    try:
        yield progress
    except InputError as error:
        click.echo(f"Error: {error}", err=True)
        sys.exit(BAD_INPUT)
    except Exception as error:
        if os.environ.get("SARIYA_TRACEBACK"):
            raise
        advice = "Please report it with the model. SARIYA_TRACEBACK=1 shows where it arose."
        click.echo(f"Error: a fault in Sariya ({type(error).__name__}: {error}). {advice}", err=True)
        sys.exit(FAULT)


@click.group()
@click.version_option(package_name="sariya")
def main() -> None:
    """Designs the concrete frame of an IFC model to the Indian Standards, for gravity, wind and earthquake.

    \b
    Exit codes:
      0  done, and every member passes
      3  done, but some members fail or are unsupported
      2  the input cannot be used, and nothing is written
      1  a fault in Sariya
    """


@main.command()
@click.argument("model", type=_PATH, metavar="MODEL.ifc")
@click.option("-o", "--output", type=_PATH, required=True, metavar="OUT", help="The folder to write.")
@_settings_option
@click.option("--pdf", is_flag=True, help="Also write the drawings as one PDF.")
def design(model: Path, output: Path, config: Path | None, pdf: bool) -> None:
    """Write a model's bars, drawings, bending schedule and report."""
    with _running() as progress:
        from sariya import pipeline
        from sariya.outputs import drawings, folder, terminal
        from sariya.settings import read_settings

        settings = read_settings(config)
        folder.check_target(output, model)
        block = drawings.title_block(settings)
        job = pipeline.run(model, settings, progress)
        terminal.print_summary(folder.write_folder(job, output, block, pdf, progress), output)
    sys.exit(0 if job.passes else SOME_FAIL)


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
        from sariya.settings import read_settings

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
        from sariya import pipeline
        from sariya.outputs.review import review_results
        from sariya.outputs.terminal import print_review
        from sariya.settings import read_settings

        review = pipeline.review(model, read_settings(config), progress)
        if as_json:
            click.echo(json.dumps(review_results(review), indent=1, allow_nan=False))
        else:
            print_review(review_results(review))
    sys.exit(0 if review.passes else SOME_FAIL)


@main.command()
@click.argument("model", type=_PATH, required=False, metavar="[MODEL.ifc]")
def init(model: Path | None) -> None:
    """Write a commented sariya.toml in this folder."""
    with _running() as progress:
        from sariya.settings import Settings, write_template

        header = []
        if model:
            from sariya import pipeline
            from sariya.outputs.inspection import outline

            header = [f"For {model.name}:", *outline(pipeline.understand(model, Settings(), progress)[1])]
        write_template(Path("sariya.toml"), header)
        click.echo(f"Wrote sariya.toml. Edit it, then run: sariya design {model or 'MODEL.ifc'} -c sariya.toml -o out")
