"""The paper's Tables 1 and 2, and the list of what the `paper` target wrote."""

from pathlib import Path

import pandas as pd

from seasonmemory.core.kinds import FitStatus
from seasonmemory.core.wording import Wording
from seasonmemory.io.analysis_results import AnalysisResults
from seasonmemory.io.storage import write_text
from seasonmemory.report.markup import beyond_pdflatex, latex, latex_table, markdown, markdown_table


def _fit_rows(fits: pd.DataFrame, say: Wording) -> list[list[str]]:
    rows = [["m", say("Seasons fitted"), say("Adjusted R²"), "R̄₀"]]
    for fit in fits.itertuples():
        numbers = (
            [f"{fit.adj_r2:.4f}".replace("-", "−"), f"{fit.r0:.6f}"]
            if fit.status == FitStatus.OK
            else [fit.status, "–"]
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
        caption = f"{results.title}, {say.region(region)}. " + say(
            "Adjusted R² and R̄₀ of the generalized social-memory model for each memory length m."
        )
        rows = _fit_rows(results.of("fits", region), say)
        write_text(folder / f"table-{number}.tex", latex_table(caption, f"tab:{number}", rows))
        write_text(folder / f"table-{number}.md", markdown_table(caption, rows))
        lines.append(f"**{name}** (`table-{number}.tex`, `table-{number}.md`). {markdown(caption)}")
    return lines


def write_captions(folder: Path, figures: list[dict[str, str]], table_lines: list[str], say: Wording) -> None:
    lines, floats = (
        [say("# Figures and tables under the paper's numbers")],
        [],
    )
    for number, figure in enumerate(figures, 1):
        name, stem = say("Figure {number}", number=number), figure["stem"]
        if "reason" in figure:
            lines.append(f"**{name}.** " + say.sentences(say("Not drawn."), figure["reason"]))
            continue
        lines.append(f"**{name}** (`{stem}.pdf`, `{stem}.svg`). {markdown(figure['caption'])}")
        floats.append(
            f"\\begin{{figure}}\n\\centering\n\\includegraphics[width=\\linewidth,height=0.7\\textheight,keepaspectratio]{{{stem}}}\n"
            f"\\setcounter{{figure}}{{{number - 1}}}\n\\caption{{{latex(figure['caption'])}}}\n\\end{{figure}}\n"
        )
    write_text(folder / "figures.tex", "\n".join(floats))
    if others := beyond_pdflatex("".join(path.read_text(encoding="utf-8") for path in folder.glob("*.tex"))):
        engine = say(
            "The `.tex` files hold {characters:5}, which pdfLaTeX does not know. Compile them with LuaLaTeX or XeLaTeX, "
            "and a font that has these characters. For Japanese, use LuaLaTeX with the package `luatexja`.",
            characters=others,
        )
    else:
        engine = say("The `.tex` files compile with pdfLaTeX.")
    engine = say.sentences(engine, say("`figures.tex` needs the package `graphicx`."))
    write_text(folder / "README.md", "\n\n".join([*lines, *table_lines, engine]) + "\n")
