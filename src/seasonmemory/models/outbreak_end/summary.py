"""The end of an outbreak, in words."""

import pandas as pd

from seasonmemory.core.wording import Wording
from seasonmemory.io.table_files import Tables
from seasonmemory.models.outbreak_end.schemas import Basis
from seasonmemory.models.outbreak_end.settings import EXAMPLE, OutbreakEnd
from seasonmemory.models.outcome import Summary


def _dates(rows: pd.DataFrame, say: Wording) -> list[str]:
    """For one cluster. With a reporting delay, the later dates that allow for it lead."""
    texts = []
    has_delay = (rows["basis"] == Basis.REPORT).any()
    main = rows[rows["basis"] == Basis.REPORT] if has_delay else rows
    for row in main[main["undiagnosed"] == 0].itertuples():
        level = f"{100 * row.threshold:g}%"
        latest = row.latest if isinstance(row.latest, str) else "…"
        text = say(
            "The probability of further cases falls below {level} on {date}, {after_last_onset:.0f} days "
            "after the last onset (95% band: {earliest} to {latest}).",
            level=level,
            date=row.date,
            after_last_onset=row.after_last_onset,
            earliest=row.earliest,
            latest=latest,
        )
        if has_delay:
            date = rows.loc[(rows["threshold"] == row.threshold) & (rows["undiagnosed"] == 0), "date"].iloc[0]
            text = say.sentences(text, say("Without reporting delay: {date}.", date=date))
        texts.append(text)
    worst = main[main["undiagnosed"] == main["undiagnosed"].max()].iloc[0]
    if worst["undiagnosed"]:
        share = f"{worst['undiagnosed']:.0%}"
        level = f"{100 * worst['threshold']:g}%"
        texts.append(
            say(
                "Sensitivity: if {share} of cases were undiagnosed, the {level} date would be {date}.",
                share=share,
                level=level,
                date=worst["date"],
            )
        )
    if isinstance(rule := worst["twice_incubation"], str):
        texts.append(say("Twice the incubation period ends on {rule}.", rule=rule))
    return texts


def summarise_outbreak_end(
    cases: pd.DataFrame, tables: Tables, settings: OutbreakEnd, say: Wording
) -> Summary:
    findings = [
        f"{name}: {text}" if name else text
        for name, rows in tables["declaration"].groupby("name")
        for text in _dates(rows, say)
    ]
    if filled := cases["filled"].sum():
        findings.append(
            say(
                "For {filled} of {cases} cases, the imputed or else the report date stands in for the onset.",
                filled=filled,
                cases=len(cases),
            )
        )
    if (tables["parameters"]["basis"] == "given").any():
        error = f"{settings.uncertainty:.0%}"
        findings.append(say("The band assumes an error of {error} in each given parameter.", error=error))
    findings.append(
        say("These dates hold only if no new case appears and no chain of infection goes unseen.")
    )
    is_simulated = EXAMPLE in (settings.cases, settings.serial_interval.pairs, settings.offspring.counts)
    title = say("End of the outbreak")
    if is_simulated:
        title += say(" (simulated example)")
    return {
        "title": title,
        "findings": findings,
        "tables": {
            "declaration": say("Declaration days"),
            "parameters": say("Parameters"),
        },
    }
