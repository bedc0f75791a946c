"""What it means when `start_week: auto` chooses another start than it did at the last run."""

from seasonmemory.config.analysis import Season
from seasonmemory.core.errors import InputError, listing
from seasonmemory.core.wording import Phrase
from seasonmemory.counts.selection import Series

_KEYS_THAT_NAME_SEASONS = ("first", "last", "exclude", "disrupted", "breaks")
_MANY_CASES = 0.25  # as a share; a move within the trough shifts far fewer


def _share_renumbered(series: Series, old: int, new: int) -> float:
    """The share of cases that lie between the two starts, and so fall into a season of another number."""
    cases = series.table["count"].clip(lower=0)
    is_between = series.table[series.unit].between(min(old, new), max(old, new), "left")
    return float(cases[is_between].sum() / max(cases.sum(), 1))


def check_move(series: Series, rule: Season, old: int, new: int) -> Phrase:
    """Describes the move, or refuses it if the seasons that the config names would then be other epidemics."""
    share = _share_renumbered(series, old, new)
    keys = [f"`{key}`" for key in _KEYS_THAT_NAME_SEASONS if getattr(rule, key)]
    if keys and share > _MANY_CASES:
        unit = series.unit
        raise InputError(
            f"with these data, `start_week: auto` would move the start of a season from {unit} {old} to {unit} {new}. "
            f"That puts {share:.0%} of the cases into a season of another number, and changes the meaning of "
            f"{listing(keys)}. Replace it with a fixed start: `start_{unit}: {old}` keeps the seasons as they were."
        )
    if series.unit == "month":
        move = Phrase("`start_week: auto` moved the start from month {old} to month {new}", old=old, new=new)
    else:
        move = Phrase("`start_week: auto` moved the start from week {old} to week {new}", old=old, new=new)
    return Phrase("{move}, which puts {share:.0%} of the cases into another season.", move=move, share=share)
