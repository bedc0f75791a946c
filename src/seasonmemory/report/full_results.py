"""Table S1: the estimate, the test and the verdict, and every coefficient of the paper's fit with its interval."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from seasonmemory.core.labels import finding_name, term_name, why_the_paper_differs_in_print
from seasonmemory.core.wording import Wording, number_text, p_text
from seasonmemory.io.analysis_results import AnalysisResults
from seasonmemory.io.storage import write_text
from seasonmemory.report.findings import sentences_by_region
from seasonmemory.report.markup import latex_table, markdown_table
from seasonmemory.report.phrases import ROBUSTNESS
from seasonmemory.report.verdicts import short_verdict

Row = list[str]
_MOST_ROWS = 36  # in one float, which cannot run over a page


def _estimate(label: str, value: float, low: float, high: float, say: Wording, spec: str = ".2f") -> Row:
    if pd.isna(low):
        return [label, "–", "–"]
    return [
        label,
        number_text(value, spec),
        say("{low} to {high}", low=number_text(low, spec), high=number_text(high, spec)),
    ]


def _p(label: str, p: float) -> Row:
    return [label, "–" if pd.isna(p) else p_text(p), ""]


def _of_region(results: AnalysisResults, region: str, say: Wording) -> Iterator[Row]:
    summary = next(results.of("summary", region).itertuples())
    yield [say.region(region)]
    yield [say("Pairs of seasons"), str(summary.pairs), ""]
    yield _estimate("a₁", summary.a1, summary.ci_low, summary.ci_high, say)
    yield _p(say("Memory test: p"), summary.p_damping)
    if len(results.regions) > 1:
        yield _p(say("Memory test: q"), summary.q_damping)
    yield [say("Verdict"), finding_name(summary.finding, say)]


def _evidence(results: AnalysisResults, say: Wording) -> Iterator[Row]:
    for region in results.focus:
        yield from _of_region(results, region, say)
    for pooled in results["pooled"].query("m == 1 and regions > 1").itertuples():
        yield [say("All {regions:,} regions together", regions=pooled.regions)]
        yield _estimate("a₁", pooled.estimate, pooled.ci_low, pooled.ci_high, say)
        for joint in results["joint_damping"].itertuples():
            yield _p(say("Memory test: p"), joint.p_damping)


def _papers_fits(results: AnalysisResults, region: str, say: Wording) -> Iterator[Row]:
    for m, terms in results.of("coefficients", region).groupby("m"):
        fit = say("The paper's fit, m = {m}", m=m)
        yield [
            fit if len(results.focus) == 1 else say("{region}: {text}", region=say.region(region), text=fit)
        ]
        for term in terms.itertuples():
            spec = ".2g" if term.term == "ln_r0" else ".2f"
            yield _estimate(term_name(term.term), term.estimate, term.ci_low, term.ci_high, say, spec)


def _caption(results: AnalysisResults, summary: Any, say: Wording) -> str:
    survives = sentences_by_region(results, ROBUSTNESS, say)
    return say.sentences(
        say("{title}, {region}.", title=results.title, region=say.region(summary.region)),
        say("The estimate of a₁, the memory test, and the coefficients of the paper's fit."),
        short_verdict(next(results.of("chance", summary.region).itertuples()), say),
        why_the_paper_differs_in_print(summary, say),
        survives.get(summary.region, ""),
        survives.get("", ""),
    )


def write_full_results(folder: Path, roles: Sequence[AnalysisResults], say: Wording) -> None:
    """One part for each analysis: the evidence of its focus regions, and the fits of the first."""
    header = ["", say("Estimate"), say("95% interval")]
    floats = []
    parts = []
    for at, results in enumerate(roles):
        region = results.focus[0]
        summary = next(results.of("summary", region).itertuples())
        rows = [*_evidence(results, say), *_papers_fits(results, region, say)]
        caption = _caption(results, summary, say)
        number = "S1" + (chr(ord("a") + at) if len(roles) > 1 else "")
        parts.append(markdown_table(caption, [header, *rows]))
        for start in range(0, len(rows), _MOST_ROWS):
            text = say("Continued.") if start else caption
            label = f"tab:{number.lower()}" + (f"-{start}" if start else "")
            floats.append(latex_table(text, label, [header, *rows[start : start + _MOST_ROWS]], number))
    write_text(folder / "table-s1.tex", "\n".join(floats))
    write_text(folder / "table-s1.md", "\n".join(parts))
