"""Discrete against continuous SIRS."""

from functools import partial
from typing import Any

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from seasonmemory.core.text import file_stem
from seasonmemory.core.wording import Wording
from seasonmemory.figures.shared import style
from seasonmemory.figures.shared.gallery import Gallery
from seasonmemory.io.table_files import Tables


def orbits(runs: pd.DataFrame, title: str, say: Wording) -> Figure:
    figure, (over_time, plane) = style.new_figure(title, height=3.6, columns=2, sharey=True)
    looks: dict[str, tuple[str, Any, str]] = {
        "continuous": (say("Continuous (4)"), "-", ""),
        "step": (say("Step h (3)"), "", "o"),
        "daily": (say("Daily (1)"), "--", ""),
    }
    handles = [
        Line2D([], [], color=style.COLOUR.ink, linestyle=line, marker=marker, label=label)
        for model, (label, line, marker) in looks.items()
        if (runs["model"] == model).any()
    ]
    for at, (m, own) in enumerate(runs.groupby("m")):
        colour = style.COLOUR.nth(at)
        handles.append(Line2D([], [], color=colour, linewidth=4, label=f"m = {m:g}"))
        for model, run in own.groupby("model"):
            _, line, marker = looks[model]
            for axes, across in ((over_time, "t"), (plane, "psi")):
                axes.plot(
                    run[across],
                    run["phi"],
                    color=colour,
                    linestyle=line,
                    marker=marker,
                    markersize=2,
                    linewidth=0.9,
                )
    over_time.set(
        xlabel=say("Time (days)"),
        ylabel=say("Infectious share φ"),
        ylim=(0, None),
    )
    plane.set(xlabel=say("Susceptible share ψ"), xlim=(0, 1.02))
    style.legend_of(figure, handles, [str(one.get_label()) for one in handles])
    return figure


def draw_sirs(gallery: Gallery, tables: Tables, say: Wording) -> None:
    for name, runs in tables["trajectories"].groupby("name", sort=False):
        steps = runs.loc[runs["model"] == "step", "t"]
        r0 = tables["summary"].loc[tables["summary"]["name"] == name, "r0"].iloc[0]
        caption = say(
            "{name}: the infectious share over time (left) and against the susceptible share (right).",
            name=name,
        )
        gallery.add(
            file_stem(name),
            caption,
            partial(orbits, runs, f"{name}: R₀ = {r0:.3g}, h = {steps.iloc[1]:g}", say),
        )
