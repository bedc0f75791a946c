"""`seasonmemory outbreak-end`."""

from pathlib import Path
from typing import Annotated

import typer

from seasonmemory.core.errors import InputError


def outbreak_end(
    cases: Annotated[
        str, typer.Argument(help="A line list with onset dates, or `example` for a simulated one.")
    ],
    serial_mean: Annotated[float | None, typer.Option(help="Mean serial interval in days.")] = None,
    serial_sd: Annotated[float | None, typer.Option(help="Its standard deviation.")] = None,
    serial_family: Annotated[str | None, typer.Option(help="gamma, lognormal or weibull.")] = None,
    pairs: Annotated[
        str | None, typer.Option(help="Infector-infectee pairs to fit the serial interval to.")
    ] = None,
    r: Annotated[float | None, typer.Option("--r", help="Mean secondary cases per case.")] = None,
    k: Annotated[float | None, typer.Option("--k", help="Their dispersion.")] = None,
    offspring: Annotated[
        str | None, typer.Option(help="Counts of secondary cases to fit R and k to.")
    ] = None,
    delay_mean: Annotated[float | None, typer.Option(help="Mean days from onset to report (gamma).")] = None,
    delay_sd: Annotated[float | None, typer.Option(help="Its standard deviation.")] = None,
    threshold: Annotated[
        list[float] | None, typer.Option(help="May be repeated. Default: 0.05 and 0.01.")
    ] = None,
    incubation: Annotated[
        float | None, typer.Option(help="Longest incubation period, for the usual rule.")
    ] = None,
    onset_column: Annotated[str | None, typer.Option(help="The heading of the onset dates.")] = None,
    date_order: Annotated[str | None, typer.Option(help="dmy or mdy, for dates like 01/02/2024.")] = None,
    figure: Annotated[Path, typer.Option(help="Where to write the figure: .png, .pdf or .svg.")] = Path(
        "outbreak-end.png"
    ),
    language: Annotated[str, typer.Option(help="en or ja.")] = "en",
) -> None:
    """Print the date on which an outbreak can be declared over, and write its figure."""
    from seasonmemory.config.checking import validate
    from seasonmemory.core.wording import LANGUAGES, Wording
    from seasonmemory.figures.shared.gallery import save_figure
    from seasonmemory.figures.shared.theme import themed
    from seasonmemory.models.outbreak_end.figure import probability_figure
    from seasonmemory.models.outbreak_end.run import estimate_end
    from seasonmemory.models.outbreak_end.settings import OutbreakEnd
    from seasonmemory.models.outbreak_end.summary import summarise_outbreak_end

    requirements = {
        "Give --serial-mean with --serial-sd, or else --pairs.": (None not in (serial_mean, serial_sd))
        != bool(pairs),
        "Give --r with --k, or else --offspring.": (None not in (r, k)) != bool(offspring),
        "Give --delay-mean and --delay-sd together.": (delay_mean is None) == (delay_sd is None),
        "--figure must end in .png, .pdf or .svg.": figure.suffix in (".png", ".pdf", ".svg"),
        f"--language must be one of {', '.join(LANGUAGES)}.": language in LANGUAGES,
    }
    for message, is_met in requirements.items():
        if not is_met:
            raise InputError(message)
    given = {
        "cases": cases,
        "serial_interval": {"family": serial_family, "mean": serial_mean, "sd": serial_sd, "pairs": pairs},
        "offspring": {"r": r, "k": k, "counts": offspring},
        "reporting_delay": None if delay_mean is None else {"mean": delay_mean, "sd": delay_sd},
        "thresholds": threshold,
        "incubation_days": incubation,
        "columns": {"onset": onset_column} if onset_column else None,
        "date_order": date_order,
    }
    settings = validate(OutbreakEnd, given, "")
    say = Wording(language)
    listed, tables = estimate_end(settings, seed=1)
    summary = summarise_outbreak_end(listed, tables, settings, say)
    with themed():
        save_figure(probability_figure(tables, summary["title"], say), [figure])
    print(summary["title"], *summary["findings"], say("Figure: {figure}", figure=figure), sep="\n")
