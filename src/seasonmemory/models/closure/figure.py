"""Attack rate by closure policy."""

from functools import partial
from typing import Any

from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from seasonmemory.core.wording import Wording
from seasonmemory.figures.shared import style
from seasonmemory.figures.shared.gallery import Gallery
from seasonmemory.io.table_files import Tables


def _attack_label(say: Wording) -> str:
    return say("Attack rate (share infected)")


def sweep_figure(tables: Tables, say: Wording) -> Figure:
    sweep = tables["sweep"]
    title = say("Closure at a threshold")
    lengths = list(sweep["closure_days"].unique())
    figure, (rates, marks) = style.new_figure(
        title, height=4.8, rows=2, sharex=True, height_ratios=[14, len(lengths)]
    )
    rates.axhline(
        tables["best"]["attack_rate"].iloc[0],
        color=style.GREY,
        linewidth=0.8,
        label=say("No closure"),
    )
    for at, (days, rows) in enumerate(sweep.groupby("closure_days")):
        look: dict[str, Any] = {
            "color": style.COLOUR.nth(at),
            "linestyle": style.LINES[at % len(style.LINES)],
        }
        rates.plot(
            rows["threshold"],
            rows["attack_rate"],
            marker="." if len(rows) < 30 else "",
            label=say("d = {days:g} days", days=days),
            **look,
        )
        for row, column in enumerate(("longer_is_worse", "earlier_is_worse")):
            worse = rows.loc[rows[column], "threshold"]
            marks.plot(
                worse,
                [row + 0.8 * (at + 0.5) / len(lengths) - 0.4] * len(worse),
                "|",
                markersize=5,
                color=look["color"],
            )
    marks.set_yticks([0, 1], [say("Longer is worse"), say("Earlier is worse")])
    marks.axhline(0.5, color=style.PALE, linewidth=0.8)
    marks.set(ylim=(1.5, -0.5), xlabel=say("Threshold θ (share infectious)"))
    rates.set_ylabel(_attack_label(say))
    marks.xaxis.set_major_formatter(PercentFormatter(1))
    rates.yaxis.set_major_formatter(PercentFormatter(1))
    style.legend_below(figure, rates)
    return figure


def budget_figure(tables: Tables, say: Wording) -> Figure:
    best = tables["best"]
    sweep = tables["sweep"][tables["sweep"]["days_closed"] <= 1.5 * max(best["budget"].max(), 7)]
    figure, (axes,) = style.new_figure(say("What closed days buy"), 5.2, 3.6)
    for at, (days, rows) in enumerate(sweep.groupby("closure_days")):
        marker = style.MARKERS[at % len(style.MARKERS)]
        label = say("d = {days:g} days", days=days)
        axes.plot(rows["days_closed"], rows["attack_rate"], marker, markersize=2.5, label=label)
    axes.plot(
        best["days_closed"],
        best["attack_rate"],
        "o",
        color=style.COLOUR.ink,
        fillstyle="none",
        markersize=9,
        label=say("Best in budget"),
    )
    axes.set(xlabel=say("Days closed in all"), ylabel=_attack_label(say))
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    style.legend_below(figure, axes)
    return figure


def draw_closure(gallery: Gallery, tables: Tables, say: Wording) -> None:
    caption = say(
        "Attack rate by threshold and length of closure (Maeda's Figure 2). Marks show where a "
        "policy does worse than the next shorter closure, or than the next higher threshold."
    )
    gallery.add("sweep", caption, partial(sweep_figure, tables, say))
    caption = say("Each policy's attack rate against its total of closed days.")
    gallery.add("budget", caption, partial(budget_figure, tables, say))
