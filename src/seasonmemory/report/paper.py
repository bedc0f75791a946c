"""The paper's Tables 1 and 2, and the list of what the `paper` target wrote."""

from pathlib import Path

import pandas as pd

from seasonmemory.core.kinds import FitStatus
from seasonmemory.core.wording import Wording, number_text
from seasonmemory.io.analysis_results import AnalysisResults
from seasonmemory.io.storage import write_text
from seasonmemory.report.markup import beyond_pdflatex, latex, latex_table, markdown, markdown_table, numbered


def _fit_rows(fits: pd.DataFrame, say: Wording) -> list[list[str]]:
    rows = [["m", say("Seasons fitted"), say("Adjusted R²"), "R̄₀"]]
    for fit in fits.itertuples():
        numbers = (
            [number_text(fit.adj_r2, ".4f"), f"{fit.r0:.6f}"] if fit.status == FitStatus.OK else ["–", "–"]
        )
        rows.append([str(fit.m), str(fit.n), *numbers])
    return rows


def write_paper_tables(folder: Path, roles: list[AnalysisResults | None], say: Wording) -> list[str]:
    """Returns a line of Markdown about each table."""
    lines = []
    for number, results in enumerate(roles, 1):
        name = say("Table {number}", number=number)
        if results is None:
            lines.append(f"**{name}.** " + say("Not written: the study has no such analysis."))
            continue
        region = results.focus[0]
        caption = say.sentences(
            say("{title}, {region}.", title=results.title, region=say.region(region)),
            say("Adjusted R² and R̄₀ of the generalized social-memory model for each memory length m."),
        )
        rows = _fit_rows(results.of("fits", region), say)
        write_text(folder / f"table-{number}.tex", latex_table(caption, f"tab:{number}", rows))
        write_text(folder / f"table-{number}.md", markdown_table(caption, rows))
        lines.append(f"**{name}** (`table-{number}.tex`, `table-{number}.md`). {markdown(caption)}")
    return lines


def _float(figure: dict[str, str]) -> str:
    number = figure["number"]
    counter = (
        [rf"\setcounter{{figure}}{{{int(number) - 1}}}"] if number.isdecimal() else numbered("figure", number)
    )
    lines = [
        r"\begin{figure}",
        r"\centering",
        rf"\includegraphics[width=\linewidth,height=0.78\textheight,keepaspectratio]{{{figure['stem']}}}",
        *counter,
        rf"\caption{{{latex(figure['caption'])}}}",
        rf"\label{{fig:{number.lower()}}}",
        r"\end{figure}",
    ]
    return "\n".join(lines) + "\n"


def _figure_line(figure: dict[str, str], say: Wording) -> str:
    name = say("Figure {number}", number=figure["number"])
    stem = figure["stem"]
    if "reason" in figure:
        return f"**{name}.** " + say.sentences(say("Not drawn."), figure["reason"])
    line = f"**{name}** (`{stem}.pdf`, `{stem}.svg`). {markdown(figure['caption'])}"
    if "original" not in figure:
        return line
    return say.sentences(
        line, say("It stands in place of the paper's {original}.", original=figure["original"])
    )


def supplement_lines(say: Wording) -> list[str]:
    return [
        say(
            "**Table S1** (`table-s1.tex`, `table-s1.md`) has the estimate, the test, the verdict and the coefficients."
        ),
        say("**Methods** (`methods.tex`, `methods.md`) describes this study, from the settings that ran."),
    ]


def write_captions(folder: Path, figures: list[dict[str, str]], other_lines: list[str], say: Wording) -> None:
    lines = [
        say("# Figures and tables under the paper's numbers"),
        *(_figure_line(one, say) for one in figures),
    ]
    write_text(folder / "figures.tex", "\n".join(_float(one) for one in figures if "reason" not in one))
    if others := beyond_pdflatex("".join(path.read_text(encoding="utf-8") for path in folder.glob("*.tex"))):
        engine = say(
            "The `.tex` files hold {characters:5}, which pdfLaTeX does not know. Compile them with LuaLaTeX or XeLaTeX, "
            "and a font that has these characters. For Japanese, use LuaLaTeX with the package `luatexja`.",
            characters=others,
        )
    else:
        engine = say("The `.tex` files compile with pdfLaTeX.")
    engine = say.sentences(engine, say("`figures.tex` needs the package `graphicx`."))
    write_text(folder / "README.md", "\n\n".join([*lines, *other_lines, engine]) + "\n")
