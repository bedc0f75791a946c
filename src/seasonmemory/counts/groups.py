"""Tables split by sex, age or other groups: the total where they give one, and else the sum."""

from itertools import combinations

import numpy as np
import pandas as pd

from seasonmemory.core.errors import Doubt, InputError, Option, listing
from seasonmemory.core.kinds import IssueKind
from seasonmemory.core.wording import Phrase
from seasonmemory.counts.issues import Issue, place_of
from seasonmemory.counts.overlaps import KEYS, RepeatedRows
from seasonmemory.counts.record_sums import ENOUGH, evidence_of_total, sum_repeats
from seasonmemory.readers.grid.ages import age_range, bands_among, is_band, is_remainder, is_whole_group
from seasonmemory.readers.grid.headings import is_subtotal, is_total
from seasonmemory.readers.records import Grouping

_KEYS = [*KEYS, "span", "issued"]
_VALUES = ["count", "per_sentinel"]
_ROUNDING = 0.005  # by which a published total may differ from the sum of its rounded parts


class _Sheet:
    """The records of one sheet. A facet is one way of grouping, such as by age, and has a numbered column."""

    def __init__(self, name: str, grouping: Grouping, issues: list[Issue]) -> None:
        self.name = name
        self.issues = issues
        self.headings, self.reading = grouping

    def _note(self, message: Phrase) -> None:
        self.issues.append(Issue(IssueKind.FILE, message))

    def _is_listed_part(self, label: str) -> bool:
        """One of the columns that `columns.count` sums, though it begins like a total: TOTAL A, TOTAL B."""
        return not is_total(label) and label.casefold() in map(str.casefold, self.reading.named("count"))

    def _choice(self, facet: int, meaning: str, labels: list[str], others: list[str]) -> Option:
        """Rows are chosen by `where`, and columns by `ignore`."""
        if facet < len(self.headings):
            return Option(meaning, {"where": {self.headings[facet]: labels}})
        return Option(meaning, {"ignore": others})

    def _refuse_overlapping_ages(self, table: pd.DataFrame, groups: pd.Series, facet: int) -> None:
        ages = sorted((span, label) for label in table[facet].unique() if (span := age_range(label)))
        for (younger, first), (older, second) in combinations(ages, 2):
            # As 0-5 does beside 5-10.
            touches = older[0] == younger[1] - 1 and older[0] > younger[0] and older[1] > younger[1]
            if older[0] >= younger[1] or touches or older[0] == older[1]:
                continue
            reported = table["count"].notna()
            with_first = set(groups[reported & (table[facet] == first)])
            with_second = set(groups[reported & (table[facet] == second)])
            if with_first & with_second:
                labels = list(table[facet].unique())
                options = [
                    self._choice(facet, f"without {one}", [label for label in labels if label != one], [one])
                    for one in (second, first)
                ]
                problem = f"{self.name}: the ages '{first}' and '{second}' overlap, so they cannot be summed."
                raise Doubt(problem, *options, otherwise="Add a row called Total.")

    def _refuse_stray_columns(self, labels: list[str], facet: int) -> None:
        """A column beside the ages may be one more group, or another quantity altogether."""
        bands = bands_among(labels)
        strays = [label for label in labels if label and label not in bands and not is_remainder(label)]
        is_settled = (
            facet < len(self.headings) or self.reading.labels == "stratum" or self.reading.named("count")
        )
        if strays and len(strays) < len(labels) and not is_settled:
            raise Doubt(
                f"{self.name}: {listing(map(repr, strays))} stands beside ages or sexes, and is neither.",
                Option("it is no count of cases", {"ignore": [*self.reading.ignore, *strays]}),
                Option("it is one more group", {"labels": "stratum"}),
            )

    def _total_by_content(self, table: pd.DataFrame, groups: pd.Series, facet: int) -> str | None:
        """The label that sums the others, whatever it is called."""
        counts = table.assign(group=groups).pivot(index=facet, columns="group", values="count")
        is_named = facet < len(self.headings) and self.headings[facet] in self.reading.named("stratum")
        largest = counts.mean(axis=1).nlargest(3).index
        for label in (one for one in counts.index if (one in largest or not one) and not is_band(one)):
            whole = counts.loc[label].to_numpy()
            parts = counts.drop(index=label)
            weight = evidence_of_total(whole, np.nan_to_num(parts.to_numpy()))
            if weight >= ENOUGH:
                self._note(
                    Phrase(
                        "{file}: '{name}' is the sum of the other groups, and was read as their total.",
                        file=self.name,
                        name=label,
                    )
                )
                return label
            is_rounded = whole.min() >= 1 / _ROUNDING and np.allclose(whole, parts.sum(), rtol=_ROUNDING)
            is_equal = bool(weight) or (is_rounded and len(parts) > 1)
            is_largest = not label and len(parts) > 1 and (whole >= parts.sum().to_numpy()).all()
            if (is_equal or is_largest) and not is_named and self.reading.labels != "stratum":
                summed = (
                    {"columns": {"stratum": self.headings}}
                    if facet < len(self.headings)
                    else {"labels": "stratum"}
                )
                raise Doubt(
                    f"{self.name}: '{label}' {'equals' if is_equal else 'exceeds'} the sum of the other groups.",
                    self._choice(facet, "it is their total", [label], list(parts.index)),
                    Option("it is one more group", summed),
                )
        return None

    def _unreport_short_weeks(self, table: pd.DataFrame, groups: pd.Series, facet: int) -> pd.DataFrame:
        """Bands may change between years, but within one, a week that lacks an age group or a sex has no sum."""
        bands = table[facet].where(table[facet].isin(bands_among(table[facet].unique())))
        year = [table[name] for name in ("region", "disease", "year", "season", *range(facet))]
        bands_in_period = bands.groupby(groups).transform("count")
        bands_in_year = bands.groupby(year, observed=True).transform("nunique")
        is_short = bands_in_period < bands_in_year
        if is_short.any() and "zero" not in (self.reading.blank, self.reading.absent):
            self._note(
                Phrase(
                    "{file}: periods that lack an age group or a sex count as unreported ({n:,} of them). If that group"
                    " had no cases, set `absent: zero`.",
                    file=self.name,
                    n=groups[is_short].nunique(),
                )
            )
            table = table.copy()
            table.loc[is_short, _VALUES] = np.nan
        return table

    def _refuse_blank_remainder(self, table: pd.DataFrame, groups: pd.Series, facet: int) -> None:
        """Cases of unknown age are rare, so their cell is often left empty. That would lose the whole period."""
        labels = list(table[facet].unique())
        remainders = list(filter(is_remainder, labels))
        if self.reading.blank or not remainders:
            return
        is_blank = table[_VALUES].isna().all(axis=1)
        is_rest = table[facet].isin(remainders)
        has_others = (~is_rest).groupby(groups).transform("any")
        are_others_known = ~(is_blank & ~is_rest).groupby(groups).transform("any")
        lost = table[is_blank & is_rest & has_others & are_others_known]
        if len(lost):
            others = [label for label in labels if label not in remainders]
            raise Doubt(
                f"{place_of(lost.iloc[0])}: '{lost[facet].iloc[0]}' has no count, though the other groups have.",
                Option("an empty cell means no cases", {"blank": "zero"}),
                self._choice(facet, "that group is not wanted", others, remainders),
                Option("such periods are unreported", {"blank": "missing"}, is_override=True),
            )

    def _parts_to_sum(self, table: pd.DataFrame, groups: pd.Series, facet: int) -> pd.DataFrame:
        self._refuse_overlapping_ages(table, groups, facet)
        self._refuse_stray_columns(list(table[facet].unique()), facet)
        self._refuse_blank_remainder(table, groups, facet)
        # A system that took no specimens that week adds nothing to the others.
        is_wanted = ~table["is_idle"] | table["is_idle"].groupby(groups).transform("all")
        return self._unreport_short_weeks(table, groups, facet)[is_wanted]

    def _one_row_each(self, table: pd.DataFrame, keys: list[str | int]) -> pd.DataFrame:
        if self.reading.repeats == "sum":
            table = sum_repeats(table, keys)
        if table["is_total"].any():
            table = table.drop_duplicates([*keys, *_VALUES])
        repeated = table[table.duplicated(keys) & ~table["is_total"]]
        if len(repeated):
            raise RepeatedRows(
                f"{place_of(repeated.iloc[0])}: this row has the same region, disease, group and time as an earlier one."
            )
        return table.drop_duplicates(keys)

    def collapse(self, table: pd.DataFrame, facet: int) -> pd.DataFrame:
        """Without the last of the facets, such as age within sex."""
        keys: list[str | int] = [*_KEYS, *range(facet)]
        labels = table[facet].unique()
        table = table[~table[facet].isin([label for label in labels if is_subtotal(label)])]
        table = self._one_row_each(table, [*keys, facet])
        groups = table.groupby(keys, observed=True, sort=False).ngroup()
        wholes = [label for label in labels if is_whole_group(label) and not self._is_listed_part(label)]
        is_whole = table[facet].isin(wholes)
        if not is_whole.any() and len(labels) > 2:
            total = self._total_by_content(table, groups, facet)
            if total is not None:
                is_whole = table[facet] == total
        # An empty total is no total, as where nobody filled in that column.
        is_whole &= table[_VALUES].notna().any(axis=1) | is_whole.groupby(groups).transform("all")
        has_whole = is_whole.groupby(groups).transform("any")
        names_a_whole = table[facet].isin([*wholes, *table.loc[is_whole, facet].unique()])
        is_part = ~has_whole & ~names_a_whole
        to_sum = self._parts_to_sum(table[is_part], groups[is_part], facet)
        parts = to_sum.groupby(keys, observed=True, sort=False)
        summed = parts.first()
        summed[_VALUES] = parts[_VALUES].sum(skipna=False)
        if self.reading.per and len(summed) < is_part.sum():
            raise InputError(
                f"{self.name}: rates of groups cannot be summed. Keep the rows of one group with `where`."
            )
        given = table[is_whole].drop_duplicates(keys)
        return pd.concat([given, summed.reset_index()], ignore_index=True).drop(columns=facet)

    def summed(self, table: pd.DataFrame) -> pd.DataFrame:
        codes, labels = pd.factorize(table["stratum"])
        facets = pd.Series(labels, dtype=object).str.split("\t", expand=True).fillna("")
        table = table.join(facets.take(codes).set_axis(table.index))
        for facet in reversed(facets.columns):
            table = self.collapse(table, facet)
        return table


def sum_groups(table: pd.DataFrame, groupings: dict[str, Grouping], issues: list[Issue]) -> pd.DataFrame:
    """Each sheet is summed by itself, since the groups may change over the years."""
    if not groupings:
        return table
    sheets = [
        _Sheet(name, groupings[name], issues).summed(rows) if name in groupings else rows
        for name, rows in table.groupby("file", observed=True, sort=False)
    ]
    return pd.concat(sheets, ignore_index=True)
