"""A source's overview in words: how its files were read, and what they hold."""

from collections.abc import Callable
from typing import Any

from seasonmemory.core.diseases import disease_title
from seasonmemory.core.wording import Phrase, Wording
from seasonmemory.readers.plan import Grounds, Role, Skip

_ROLES = {
    Role.REGION: Phrase("the region"),
    Role.DISEASE: Phrase("the disease"),
    Role.STRATUM: Phrase("groups, summed unless they have a total"),
    Role.YEAR: Phrase("the year"),
    Role.WEEK: Phrase("the week"),
    Role.MONTH: Phrase("the month"),
    Role.SEASON: Phrase("the season"),
    Role.DATE: Phrase("the date"),
    Role.END_DATE: Phrase("the last day of the period"),
    Role.CHECK_DATE: Phrase("a check on the week"),
    Role.TIME: Phrase("the time"),
    Role.AS_OF: Phrase("the date of the revision"),
    Role.COUNT: Phrase("counts"),
    Role.CUMULATIVE: Phrase("year-to-date counts"),
    Role.PER_SENTINEL: Phrase("reports per sentinel"),
    Role.SENTINELS: Phrase("sentinels"),
    Role.EFFORT: Phrase("a check that anything was reported"),
    Role.NEGATIVES: Phrase("a check for weeks without cases"),
    Role.MEASURE: Phrase("whether a row holds counts or rates"),
    Role.FILTER: Phrase("chooses the rows"),
    Role.POPULATION: Phrase("not used"),
    Role.IGNORED: Phrase("not used"),
}
_DETAIL = Phrase("a detail of the season")
_GROUNDS = {
    Grounds.SETTING: Phrase("a setting"),
    Grounds.LAYOUT: Phrase("the publisher's layout"),
    Grounds.HEADING: Phrase("its heading"),
    Grounds.CONTENT: Phrase("its content"),
    Grounds.GUESS: Phrase("a guess"),
}
_SKIPS = {
    Skip.TEXT: Phrase("titles and notes"),
    Skip.TOTAL: Phrase("totals and their parts"),
    Skip.OTHER_MEASURE: Phrase("rates or sentinels"),
    Skip.FILTERED: Phrase("left out by `where`"),
    Skip.PART: Phrase("one sex or age, beside their total"),
}
_ACROSS = _ROLES | {Role.STRATUM: Phrase("a group")}


def _columns(
    account: dict[str, Any], quoted: Callable[[str], str], say: Wording
) -> list[tuple[str, str, str]]:
    rows = []
    for use in account["uses"]:
        role = say(_ROLES.get(use["role"], _DETAIL))
        if use["across"] and use["role"] != Role.IGNORED:
            named = [_ACROSS.get(name, _ROLES[Role.DATE]) for name in use["across"]]
            role = say("{role}; each heading names {what}", role=role, what=named)
        rows.append((say.listing(map(quoted, use["headings"]), 4), role, say(_GROUNDS[use["grounds"]])))
    outside = say("(outside the columns)")
    return rows + [
        (outside, say(_ROLES[Role(name)]), say(_GROUNDS[grounds]))
        for name, grounds in account["stated"].items()
    ]


def _table(account: dict[str, Any], quoted: Callable[[str], str], say: Wording) -> dict[str, Any]:
    skipped = [
        say("{n:,} ({reason})", n=number, reason=_SKIPS[reason])
        for reason, number in account["skipped"].items()
    ]
    heading = say(
        "{file}: layout {layout}, with the header ending in row {row}.",
        file=quoted(account["file"]),
        layout=quoted(account["layout"]),
        row=account["header_row"],
    )
    alike = say("{n:,} tables are read in this way.", n=account["tables"]) if account["tables"] > 1 else ""
    rows = say.sentences(
        say("Rows read: {n:,}.", n=account["rows"]), say("Skipped: {rows}.", rows=skipped) if skipped else ""
    )
    return {"heading": say.sentences(heading, alike), "columns": _columns(account, quoted, say), "rows": rows}


def describe_reading(
    overview: dict[str, Any], say: Wording, quoted: Callable[[str], str] = str
) -> dict[str, Any]:
    """`quoted` marks what stands so in a file or a config. In plain English, diseases keep the names that a config needs."""
    regions = [say.region(name) for name in overview["regions"]]
    is_plain = say == Wording()
    diseases = [
        f"{name if is_plain else disease_title(name, say)} ({cases:,.0f})"
        for name, cases in overview["diseases"].items()
    ]
    facts = [
        say(
            "Span: {first} to {last} (calendar: {calendar}).",
            first=Phrase.from_json(overview["first"]),
            last=Phrase.from_json(overview["last"]),
            calendar=quoted(overview["calendar"]),
        ),
        say("Regions ({n:,}), largest first: {names:6}.", n=len(regions), names=regions)
        if regions
        else say("No region is named."),
        say("Diseases ({n:,}), with their cases: {names:6}.", n=len(diseases), names=diseases)
        if diseases
        else say("No disease is named."),
        say(
            "In all: {cases:,.0f} cases in {counts:,} counts.",
            cases=overview["cases"],
            counts=overview["counts"],
        ),
        say(
            "Counts unreported inside a series: {unreported:,}. Periods absent from all series: {absent:,}.",
            unreported=overview["unreported"],
            absent=overview["absent_periods"],
        ),
    ]
    return {
        "headings": (say("Columns"), say("Read as"), say("Grounds")),
        "tables": [_table(account, quoted, say) for account in overview["accounts"]],
        "facts": facts,
        "remarks": [say(Phrase.from_json(remark)) for remark in overview["remarks"]],
    }
