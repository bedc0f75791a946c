"""Long-run behaviour: runs, bifurcations and the phase diagram."""

from functools import partial

import numpy as np
import pandas as pd
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from seasonmemory.core.text import file_stem
from seasonmemory.core.wording import Wording
from seasonmemory.figures.shared import style
from seasonmemory.figures.shared.gallery import Gallery
from seasonmemory.figures.view import size_label
from seasonmemory.io.table_files import Tables
from seasonmemory.memory.dynamics import CHAOTIC, CYCLE, EQUILIBRIUM, QUASI_PERIODIC
from seasonmemory.report.verdicts import class_name


def run_figure(run: pd.DataFrame, model: pd.Series, say: Wording) -> Figure:
    figure, (axes,) = style.new_figure(f"{model['name']}: {class_name(model['class'], model['period'], say)}")
    axes.plot(run["season"], run["z"], "o-", label=say("Free run", "自由走行"), clip_on=False)
    axes.axhline(
        model["equilibrium"], color=style.VERMILION, linestyle="--", label=say("Equilibrium", "平衡点")
    )
    axes.set(
        xlabel=say("Seasons from the start", "開始からのシーズン数"), ylabel=size_label(say), ylim=(0, None)
    )
    style.legend_below(figure, axes)
    return figure


def bifurcation_figure(table: pd.DataFrame, title: str, say: Wording) -> Figure:
    figure, (axes,) = style.new_figure(title)
    axes.plot(
        table["strength"],
        table["z"],
        ".",
        markersize=2.6,
        markeredgewidth=0,
        color=style.INK,
        rasterized=True,
    )
    axes.axvline(1, color=style.VERMILION, linewidth=0.9, linestyle="--")
    axes.set_xlabel(
        say(
            "Strength of memory (factor on all aⱼ; 1 is the model itself)",
            "記憶の強さ（すべての aⱼ の倍率、1 が元のモデル）",
        )
    )
    axes.set_ylabel(say("Long-run z (cases per person)", "長期的な z（1人あたり報告数）"))
    top = max(table["z"].max(), 1e-9)
    axes.set_ylim(-0.03 * top, 1.05 * top)
    return figure


def phase_figure(table: pd.DataFrame, say: Wording) -> Figure:
    is_cycle, period = table["class"] == CYCLE, table["period"].fillna(0)
    kinds = [
        (table["class"] == EQUILIBRIUM, class_name(EQUILIBRIUM, None, say), style.PALE),
        (is_cycle & (period == 2), class_name(CYCLE, 2, say), style.SKY),
        (is_cycle & (period == 3), class_name(CYCLE, 3, say), style.BLUE),
        (is_cycle, say("longer cycle", "より長い周期"), style.INK),
        (table["class"] == QUASI_PERIODIC, class_name(QUASI_PERIODIC, None, say), "#F0E442"),
        (table["class"] == CHAOTIC, class_name(CHAOTIC, None, say), style.VERMILION),
    ]
    masks, labels, colours = zip(*kinds, strict=True)
    codes = np.select([mask.to_numpy(bool) for mask in masks], list(range(len(kinds))), 0)
    grid = table.assign(code=codes).pivot(index="sigma", columns="alpha", values="code")
    title = say("Geometric memory", "幾何級数的な記憶") + f", R̄₀ = {table['r0'].iloc[0]:g}"
    figure, (axes,) = style.new_figure(title, 5.2, 4.4)
    axes.pcolormesh(
        grid.columns,
        grid.index,
        grid,
        cmap=ListedColormap(colours),
        vmin=-0.5,
        vmax=len(kinds) - 0.5,
        rasterized=True,
    )
    axes.set(xlabel=say("Response α", "応答係数 α"), ylabel=say("Persistence σ per season", "記憶の残存率 σ"))
    shown = [Patch(color=colours[code], label=labels[code]) for code in np.unique(codes)]
    figure.legend(handles=shown, loc="outside lower center", ncols=3)
    return figure


def draw_dynamics(gallery: Gallery, tables: Tables, say: Wording) -> None:
    for _, model in tables["models"].iterrows() if "models" in tables else ():
        name, stem = model["name"], file_stem(model["name"])
        run, scan = (tables[key][tables[key]["name"] == name] for key in ("runs", "bifurcations"))
        caption = say(
            f"{name}: a free run from the configured start.", f"{name}：設定した初期値からの自由走行。"
        )
        gallery.add(f"{stem}-run", caption, partial(run_figure, run, model, say))
        caption = say(
            f"{name}: bifurcation diagram over the strength of memory.", f"{name}：記憶の強さに関する分岐図。"
        )
        gallery.add(f"{stem}-bifurcation", caption, partial(bifurcation_figure, scan, name, say))
    if "phase" in tables:
        caption = say(
            "Long-run behaviour of geometric memory, aⱼ = −α σ^(j−1), from a first season of z = 0.01.",
            "幾何級数的な記憶 aⱼ = −α σ^(j−1) の長期的な挙動（初期値 z = 0.01）。",
        )
        gallery.add("phase", caption, partial(phase_figure, tables["phase"], say))
