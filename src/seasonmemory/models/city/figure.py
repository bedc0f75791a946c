"""Peak days and epidemic curves of the city."""

from functools import partial

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from seasonmemory.core.wording import Wording
from seasonmemory.figures.shared import style
from seasonmemory.figures.shared.gallery import Gallery
from seasonmemory.io.table_files import Tables
from seasonmemory.models.city.settings import City, Policy
from seasonmemory.models.city.summary import level_name


def _policy_label(policy: Policy, say: Wording) -> str:
    actions = []
    if policy.closure is not None:
        actions.append(say("closure above {percent:g}%", percent=100 * policy.closure))
    if policy.trains is not None:
        actions.append(say("trains stop above {percent:g}%", percent=100 * policy.trains))
    return " + ".join(actions) or say("no action")


def _panels(settings: City, say: Wording, height: float) -> tuple[Figure, dict[str, Axes]]:
    title = say("A simulated city of {population:,}", population=settings.population)
    levels = settings.train_transmission
    figure, panels = style.new_figure(
        title, max(style.PAGE, 2.3 * len(levels)), height, columns=len(levels), sharex=True, sharey=True
    )
    for level, axes in zip(levels, panels, strict=True):
        axes.set_title(say("On trains: {level}", level=style.shorten(level_name(level, say), 16)))
    return figure, dict(zip(levels, panels, strict=True))


def peak_figure(tables: Tables, settings: City, say: Wording) -> Figure:
    figure, panels = _panels(settings, say, 3.8)
    places = {name: at for at, name in enumerate(settings.policies)}
    for row in tables["summary"].query("measure == 'peak_day'").itertuples():
        at = places[row.policy]
        axes = panels[row.train_transmission]
        colour = style.COLOUR.nth(at)
        label = _policy_label(settings.policies[row.policy], say)
        axes.vlines(at, row.ci_low, row.ci_high, colour)
        axes.plot(
            at, row.mean, style.MARKERS[at % len(style.MARKERS)], color=colour, markersize=5, label=label
        )
        axes.set(xticks=[], xlim=(-0.7, len(places) - 0.3), xlabel=say("Policy"))
    first = next(iter(panels.values()))
    first.set_ylabel(say("Peak of newly bedridden (day)"))
    style.legend_below(figure, first, 2)
    return figure


def curve_figure(tables: Tables, settings: City, say: Wording) -> Figure:
    figure, panels = _panels(settings, say, 3.8)
    curves = tables["curves"]
    if curves.empty:
        raise style.Unsupported(say("No epidemic took off."))
    peaks = curves.groupby(["train_transmission", "policy"])["mean"].transform("max")
    curves = curves[curves["day"] <= curves.loc[curves["mean"] >= 0.02 * peaks, "day"].max()]
    for (level, policy), rows in curves.groupby(["train_transmission", "policy"], sort=False):
        at = list(settings.policies).index(policy)
        axes = panels[level]
        colour = style.COLOUR.nth(at)
        label = _policy_label(settings.policies[policy], say)
        axes.fill_between(rows["day"], rows["ci_low"], rows["ci_high"], color=colour, alpha=0.2, linewidth=0)
        axes.plot(
            rows["day"], rows["mean"], color=colour, linestyle=style.LINES[at % len(style.LINES)], label=label
        )
        axes.set_xlabel(say("Day"))
    first = next(iter(panels.values()))
    first.set(ylabel=say("Newly bedridden (people a day)"), ylim=(0, None))
    style.thousands(first)
    style.legend_below(figure, first, 2)
    return figure


def draw_city(gallery: Gallery, tables: Tables, settings: City, say: Wording) -> None:
    caption = say(
        "The day of the peak by transmission on trains and policy: means with 95% intervals (Maeda's "
        "Figure 1)."
    )
    gallery.add("peak-day", caption, partial(peak_figure, tables, settings, say))
    caption = say("Epidemic curves: means of the replicates with 95% intervals.")
    gallery.add("curves", caption, partial(curve_figure, tables, settings, say))
