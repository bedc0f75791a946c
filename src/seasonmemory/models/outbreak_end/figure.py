"""The probability of further cases."""

import datetime as dt
from functools import partial

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, DateFormatter, date2num
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from seasonmemory.core.wording import Wording
from seasonmemory.figures.shared import style
from seasonmemory.figures.shared.gallery import Gallery
from seasonmemory.io.table_files import Tables
from seasonmemory.models.outbreak_end.schemas import Basis

_MOST_CLUSTERS = 8


def _days(dates: pd.Series) -> list[float]:
    return [date2num(dt.date.fromisoformat(date)) for date in dates]  # type: ignore[no-untyped-call]


def _cluster(cases: Axes, axes: Axes, daily: pd.DataFrame, declared: pd.DataFrame, say: Wording) -> None:
    looks = {
        Basis.ONSET: (say("Without delay"), style.COLOUR.first),
        Basis.REPORT: (say("With reporting delay"), style.COLOUR.second),
    }
    for basis, rows in daily[daily["undiagnosed"] == 0].groupby("basis"):
        label, colour = looks[basis]
        days = _days(rows["date"])
        axes.fill_between(days, rows["low"], rows["high"], color=colour, alpha=0.18, linewidth=0)
        axes.plot(
            days,
            rows["probability"],
            color=colour,
            linestyle="-" if basis == Basis.ONSET else "-.",
            label=label,
        )
    cases.bar(days, rows["onsets"], 0.9, color=style.GREY)
    cases.yaxis.set_major_locator(MaxNLocator(3, integer=True))
    cases.set_ylabel(say("Onsets\n(cases)"))
    if share := daily["undiagnosed"].max():
        worst = daily[(daily["basis"] == basis) & (daily["undiagnosed"] == share)]
        label = say("Sensitivity: {share:.0%} undiagnosed", share=share)
        axes.plot(days, worst["probability"], ":", color=colour, label=label)
    ends = declared[(declared["basis"] == basis) & (declared["undiagnosed"] == 0)]
    axes.plot(
        _days(ends["date"]),
        ends["probability"],
        "v",
        color=style.COLOUR.ink,
        markersize=6,
        label=say("Declaration"),
    )
    axes.set_title(
        ", ".join(f"< {100 * end.threshold:g}%: {end.date}" for end in ends.head(3).itertuples()), loc="right"
    )
    for day in _days(ends["twice_incubation"].dropna()[:1]):
        axes.axvline(
            day,
            color=style.COLOUR.third,
            linestyle="--",
            label=say("Twice the incubation period"),
        )
    axes.set(ylabel=say("Probability of further cases"), ylim=(-0.02, 1.03))
    cases.sharex(axes)
    cases.tick_params(labelbottom=False)
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.xaxis.set_major_locator(AutoDateLocator(minticks=3, maxticks=7))  # type: ignore[no-untyped-call]
    axes.xaxis.set_major_formatter(DateFormatter("%Y-%m-%d"))  # type: ignore[no-untyped-call]


def probability_figure(tables: Tables, title: str, say: Wording) -> Figure:
    """Of very many clusters, those that end last."""
    declared = tables["declaration"]
    daily = tables["probability"]
    names = sorted(declared.groupby("name")["date"].max().sort_values().index[-_MOST_CLUSTERS:])
    figure, panels = style.new_figure(
        title, height=1 + 3.3 * len(names), rows=2 * len(names), height_ratios=[1, 2.6] * len(names)
    )
    for name, cases, axes in zip(names, panels[::2], panels[1::2], strict=True):
        _cluster(cases, axes, daily[daily["name"] == name], declared[declared["name"] == name], say)
        cases.set_title(style.shorten(name, 60))
    panels[-1].set_xlabel(say("Date"))
    figure.align_ylabels()
    style.legend_below(figure, panels[1], 3)
    return figure


def draw_outbreak_end(gallery: Gallery, tables: Tables, title: str, say: Wording) -> None:
    caption = say("Onsets, and the probability of further cases with its 95% band.")
    gallery.add("probability", caption, partial(probability_figure, tables, title, say))
