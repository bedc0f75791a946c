"""Long-run behaviour: runs, bifurcations and the phase diagram."""

from functools import partial

import numpy as np
import pandas as pd
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from seasonmemory.core.kinds import Behaviour
from seasonmemory.core.labels import behaviour_name
from seasonmemory.core.text import file_stem
from seasonmemory.core.wording import Wording
from seasonmemory.figures.shared import style
from seasonmemory.figures.shared.bifurcation import bifurcation_figure
from seasonmemory.figures.shared.gallery import Gallery
from seasonmemory.io.table_files import Tables


def run_figure(run: pd.DataFrame, model: pd.Series, say: Wording) -> Figure:
    figure, (axes,) = style.new_figure(
        f"{model['name']}: {behaviour_name(model['class'], model['period'], say)}"
    )
    axes.plot(run["season"], run["z"], "o-", label=say("Free run"), clip_on=False)
    axes.axhline(model["equilibrium"], color=style.COLOUR.second, linestyle="--", label=say("Equilibrium"))
    axes.set(xlabel=say("Seasons from the start"), ylabel=say("z (cases per person)"), ylim=(0, None))
    style.legend_below(figure, axes)
    return figure


def phase_figure(table: pd.DataFrame, say: Wording) -> Figure:
    is_cycle = table["class"] == Behaviour.CYCLE
    period = table["period"].fillna(0)
    kinds = [
        (
            table["class"] == Behaviour.EQUILIBRIUM,
            behaviour_name(Behaviour.EQUILIBRIUM, None, say),
            style.PALE,
        ),
        (is_cycle & (period == 2), behaviour_name(Behaviour.CYCLE, 2, say), style.COLOUR.nth(5)),
        (is_cycle & (period == 3), behaviour_name(Behaviour.CYCLE, 3, say), style.COLOUR.first),
        (is_cycle, say("longer cycle"), style.COLOUR.ink),
        (
            table["class"] == Behaviour.QUASI_PERIODIC,
            behaviour_name(Behaviour.QUASI_PERIODIC, None, say),
            "#F0E442",
        ),
        (
            table["class"] == Behaviour.CHAOTIC,
            behaviour_name(Behaviour.CHAOTIC, None, say),
            style.COLOUR.second,
        ),
    ]
    masks, labels, colours = zip(*kinds, strict=True)
    codes = np.select([mask.to_numpy(bool) for mask in masks], list(range(len(kinds))), 0)
    grid = table.assign(code=codes).pivot(index="sigma", columns="alpha", values="code")
    title = say("Geometric memory") + f", R̄₀ = {table['r0'].iloc[0]:g}"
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
    axes.set(xlabel=say("Response α"), ylabel=say("Persistence σ per season"))
    shown = [Patch(color=colours[code], label=labels[code]) for code in np.unique(codes)]
    style.legend_of(figure, shown, [str(one.get_label()) for one in shown], 3)
    return figure


def _draw_models(gallery: Gallery, tables: Tables, say: Wording) -> None:
    for _, model in tables["models"].iterrows():
        name = model["name"]
        stem = file_stem(name)
        run, scan = (tables[key][tables[key]["name"] == name] for key in ("runs", "bifurcations"))
        caption = say("{name}: a free run from the configured start.", name=name)
        gallery.add(f"{stem}-run", caption, partial(run_figure, run, model, say))
        caption = say("{name}: bifurcation diagram over the strength of memory.", name=name)
        gallery.add(f"{stem}-bifurcation", caption, partial(bifurcation_figure, scan, name, say))


def draw_dynamics(gallery: Gallery, tables: Tables, say: Wording) -> None:
    if "models" in tables:
        _draw_models(gallery, tables, say)
    if "phase" in tables:
        caption = say(
            "Long-run behaviour of geometric memory, aⱼ = −α σ^(j−1), from a first season of z = 0.01."
        )
        gallery.add("phase", caption, partial(phase_figure, tables["phase"], say))
