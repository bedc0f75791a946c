"""The commands. Each imports its work only when called, so that `--help` is quick."""

import io
import os
import sys
from importlib import metadata
from pathlib import Path
from typing import Annotated

import typer

from seasonmemory.cli.outbreak_end import outbreak_end
from seasonmemory.core.bundle import DEFAULT_CONFIG
from seasonmemory.core.errors import INTERRUPTED, InputError, plain_message

app = typer.Typer(
    help="Do past epidemic seasons shape the next one?",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
ConfigOption = Annotated[Path, typer.Option("--config", help="The study's config file.")]
Files = Annotated[list[str], typer.Argument(help="Tables of counts, in any supported layout.")]
SetOption = Annotated[
    list[str] | None,
    typer.Option(
        "--set", metavar="KEY=VALUE", help="Any key of a source, such as year=2019 or columns.count=N."
    ),
]


def _show_version(asked: bool) -> None:
    if asked:
        print(metadata.version("seasonmemory"))
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    pass


@app.command()
def init(
    folder: Annotated[Path, typer.Argument(help="A new or empty folder.")],
    more_files: Annotated[list[str] | None, typer.Argument(hidden=True, metavar="")] = None,
    files: Annotated[
        list[str] | None, typer.Option("--from", metavar="FILE...", help="Your own tables of counts.")
    ] = None,
    population: Annotated[
        str | None, typer.Option(metavar="N_OR_FILE", help="Not needed for Japan's prefectures.")
    ] = None,
    region: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Study only this region. May be repeated.")
    ] = None,
    disease: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Study only this disease. May be repeated.")
    ] = None,
    option: SetOption = None,
) -> None:
    """Make a study folder that runs as it is: of your own files, or else of the bundled data."""
    if files:
        from seasonmemory.cli.own_study import make_own_study

        patterns = [*files, *(more_files or [])]
        make_own_study(folder, patterns, population, option or [], region or [], disease or [])
    elif more_files or population or option or region or disease:
        raise InputError("Put --from before your files: seasonmemory init DIR --from FILE...")
    else:
        from seasonmemory.cli.init import make_study

        make_study(folder)


@app.command()
def run(
    targets: Annotated[
        list[str] | None,
        typer.Argument(
            help="tables, validate, figures, report or paper; all by default. After --, Snakemake's arguments."
        ),
    ] = None,
    config: ConfigOption = DEFAULT_CONFIG,
) -> None:
    """Run the workflow in the current folder. Only what has changed is redone."""
    from seasonmemory.cli.run import run_workflow

    raise typer.Exit(run_workflow(config, targets or []))


@app.command()
def inspect(files: Files, option: SetOption = None) -> None:
    """Show how the files are read, what they hold, and the source's YAML."""
    from seasonmemory.cli.inspect import inspect_files

    inspect_files(files, option or [])


@app.command()
def read(
    files: Files,
    option: SetOption = None,
    as_published: Annotated[
        bool, typer.Option("--as-published", help="Do not difference year-to-date counts.")
    ] = False,
) -> None:
    """Print what the files hold as tidy UTF-8 CSV."""
    from seasonmemory.cli.read import print_counts

    print_counts(files, option or [], as_published)


@app.command()
def download(
    config: ConfigOption = DEFAULT_CONFIG,
    jp_idwr_db: Annotated[
        bool,
        typer.Option(
            "--jp-idwr-db", help="Get IDWR's weekly counts since 1999, from the jp-idwr-db project."
        ),
    ] = False,
    release: Annotated[
        str | None, typer.Option(metavar="TAG", help="The release of jp-idwr-db; by default the latest.")
    ] = None,
    first: Annotated[int | None, typer.Option(help="First year of IDWR's weekly files.")] = None,
    last: Annotated[int | None, typer.Option(help="Last year; by default the present one.")] = None,
    iasr: Annotated[
        bool, typer.Option("--iasr", help="Get the IASR tables, with the archive of earlier years.")
    ] = False,
    refresh: Annotated[bool, typer.Option("--refresh", help="Get the IASR tables again.")] = False,
) -> None:
    """Get the published files that are missing: of jp-idwr-db, IDWR or IASR."""
    from seasonmemory.cli.download import download_files

    download_files(
        config, jp_idwr_db=jp_idwr_db, release=release, first=first, last=last, iasr=iasr, refresh=refresh
    )


@app.command()
def archive(
    file: Annotated[Path, typer.Argument(metavar="FILE.zip", help="The archive to make.")],
    config: ConfigOption = DEFAULT_CONFIG,
    leave_out: Annotated[
        list[str] | None,
        typer.Option(metavar="PATH", help="Inputs that may not be passed on: a file, a folder or a pattern."),
    ] = None,
) -> None:
    """Pack the study's config, inputs, versions and tables, for a repository or a co-author."""
    from seasonmemory.cli.archive import archive_study

    archive_study(file, config, leave_out or [])


@app.command()
def verify(
    file: Annotated[Path, typer.Argument(metavar="FILE.zip", help="Made by `seasonmemory archive`.")],
    inputs: Annotated[
        list[str] | None,
        typer.Option(
            "--input", metavar="PATH", help="Your copy of inputs that were left out of the archive."
        ),
    ] = None,
) -> None:
    """Run an archived study again in a temporary folder, and say whether its tables agree."""
    from seasonmemory.cli.verify import verify_archive

    raise typer.Exit(verify_archive(file, inputs or []))


app.command("outbreak-end")(outbreak_end)


def main() -> None:
    os.environ.pop("MPLBACKEND", None)  # Jupyter's may be missing here, and no command opens a window
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a terminal may lack Japanese
    try:
        app(prog_name="seasonmemory")
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except (InputError, OSError, MemoryError) as error:
        sys.exit(plain_message(error))
