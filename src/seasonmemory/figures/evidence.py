"""Figures that weigh a fit: against chance, as a forecast, and in the long run."""

import numpy as np
from matplotlib.figure import Figure

from seasonmemory.core.kinds import Finding
from seasonmemory.core.labels import finding_name, forecaster_name
from seasonmemory.core.wording import Wording
from seasonmemory.figures.shared import style
from seasonmemory.figures.shared.axis_labels import season_label
from seasonmemory.figures.shared.bifurcation import bifurcation_figure
from seasonmemory.figures.view import RegionView
from seasonmemory.io.analysis_results import AnalysisResults


def fan_chart(view: RegionView) -> Figure:
    say = view.say
    seasons = view.seasons()
    forecast = view["forecast"]
    if forecast.empty:
        raise style.Unsupported(say("This region has no forecast."))
    quantiles = forecast.pivot(index="season", columns="output_type_id", values="value")
    last = seasons[seasons["season"] < quantiles.index[0]].dropna(subset="z").iloc[-1]
    quantiles.loc[last["season"]] = last["z"]  # the fan opens from the last season observed
    quantiles = quantiles.sort_index()
    figure, (axes,) = style.new_figure(view.title, height=3.5)
    axes.plot(seasons["season"], seasons["z"], "o-", color=style.COLOUR.ink, label=say("Data"), zorder=4)
    past = view["backtest"].query("model == 'auto'")
    if len(past):
        label = say("Past forecasts, 90%")
        axes.vlines(past["season"] + 0.12, past["q05"], past["q95"], style.COLOUR.second, linewidth=0.9)
        axes.plot(past["season"] + 0.12, past["predicted"], "D", color=style.COLOUR.second, label=label)
    for low, high, alpha in ((0.05, 0.95, 0.2), (0.25, 0.75, 0.4)):
        axes.fill_between(
            quantiles.index,
            quantiles[low],
            quantiles[high],
            color=style.COLOUR.first,
            alpha=alpha,
            linewidth=0,
            label=f"{high - low:.0%}",
        )
    axes.plot(quantiles.index, quantiles[0.5], "s--", color=style.COLOUR.first, label=say("Forecast"))
    axes.set(xlabel=season_label(say), ylabel=view.size_label)
    style.from_zero(axes, [*seasons["z"], *quantiles[0.05]])
    view.mark_disrupted(axes)
    style.whole_ticks(axes)
    style.legend_below(figure, axes, 6)
    return figure


def bifurcation(view: RegionView) -> Figure:
    best = view.best_fit()
    if (table := view["bifurcations"]).empty:
        raise style.Unsupported(view.say("The fitted R̄₀ is not finite."))
    return bifurcation_figure(table, f"{view.title}, m = {best['m']}", view.say)


def against_chance(results: AnalysisResults, say: Wording) -> Figure:
    chance = results["chance"].dropna(subset="p_damping")
    if chance.empty:
        raise style.Unsupported(say("No region can be tested."))
    figure, (axes,) = style.new_figure(results.title, 5.2, 3.8)
    for name, colour, marker in zip(
        Finding,
        (style.COLOUR.first, style.COLOUR.third, style.COLOUR.fourth, style.GREY),
        style.MARKERS,
        strict=False,
    ):
        rows = chance[chance["finding"] == name]
        if len(rows):
            label = f"{finding_name(name, say)} ({len(rows)})"
            size = 4.5 if len(chance) < 200 else 2
            axes.plot(rows["adj_r2"], rows["p_damping"], marker, color=colour, markersize=size, label=label)
    axes.axhline(0.05, color=style.COLOUR.ink, linewidth=0.6, linestyle="--")
    style.log_scale(axes, "y")
    axes.set(ylim=(min(0.008, chance["p_damping"].min() / 1.5), 1.2))
    axes.set(xlabel=say("Adjusted R² of the paper's best fit"), ylabel=say("Memory test: p"))
    style.legend_below(figure, axes, 2)
    return figure


def backtest_errors(results: AnalysisResults, say: Wording) -> Figure:
    """Each model made other forecasts, so each is held against `auto` on its own, and not against the others."""
    scores = results["scores"].assign(ratio=1 / results["scores"]["auto_ratio"])
    scores = scores[np.isfinite(scores["ratio"].astype(float))].sort_values(
        ["ratio", "model"], ascending=False
    )
    if results["scores"].empty:
        raise style.Unsupported(say("There is no backtest to show."))
    if scores.empty:
        raise style.Unsupported(say("The blend made no error, so no other can be divided by it."))
    figure, (axes,) = style.new_figure(results.title, 5.2, 1.3 + 0.22 * len(scores))
    colours = np.where(scores["model"] == "auto", style.COLOUR.second, style.COLOUR.nth(5))
    bars = axes.barh(
        [f"{forecaster_name(row.model, say)} ({row.n:,})" for row in scores.itertuples()],
        scores["ratio"],
        color=colours,
    )
    axes.bar_label(
        bars, fmt=lambda ratio: f"{ratio:.2f}" if ratio < 1000 else f"{ratio:.1e}", padding=3, size="small"
    )
    axes.margins(x=0.2)
    axes.set_xlabel(say("Error ÷ that of the blend, on the same forecasts (their number)"))
    return figure
