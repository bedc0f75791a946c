"""The check that each record has a time, and one that exists."""

import numpy as np
import pandas as pd

from seasonmemory.core.errors import Doubt, InputError, Option
from seasonmemory.core.weeks import Calendar, lacks_week_53
from seasonmemory.counts.issues import place_of
from seasonmemory.readers.account import Account
from seasonmemory.readers.plan import Role


def check_times(table: pd.DataFrame, calendar: Calendar, accounts: list[Account]) -> None:
    year, week, month = (table[name].to_numpy() for name in ("year", "week", "month"))
    is_dated = (table["day"].to_numpy() > 0) | (table["season"].to_numpy() > 0)
    has_steps = np.isin(table["file"].cat.codes, np.unique(table["file"].cat.codes[(week > 0) | (month > 0)]))
    faults = {
        "the date, year or season is empty. Fill it in.": (year == 0) & ~is_dated,
        "the week or month is empty. Fill it in.": has_steps & (week == 0) & (month == 0) & ~is_dated,
        "there is no week {week} or month {month}. Correct the heading.": (week > 53) | (month > 12),
    }
    for problem, rows in faults.items():
        if rows.any():
            record = table.iloc[int(rows.argmax())]
            raise InputError(f"{place_of(record)}: {problem.format(**record)}")
    short_years = [one for one in np.unique(year[week == 53]) if one and lacks_week_53(one, calendar)]
    is_extra = (week == 53) & np.isin(year, short_years)
    if is_extra.any():
        record = table.iloc[int(is_extra.argmax())]
        other = "mmwr" if calendar == "iso" else "iso"
        dates = [
            use.headings[0] for account in accounts for use in account.uses if use.role == Role.CHECK_DATE
        ]
        raise Doubt(
            f"{place_of(record)}: {record['year']} has no week 53 in the {calendar.upper()} calendar.",
            Option(f"the weeks are {other.upper()} weeks", {"calendar": other}),
            *(Option(f"'{heading}' is the time", {"columns": {"date": heading}}) for heading in dates[:1]),
            Option("the publisher numbers weeks in its own way", {"calendar": "published"}),
            otherwise="Correct the row.",
        )
