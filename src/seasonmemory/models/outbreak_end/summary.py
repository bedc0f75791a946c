"""The end of an outbreak, in words."""

import pandas as pd

from seasonmemory.core.wording import Wording
from seasonmemory.io.table_files import Tables
from seasonmemory.models.outbreak_end.settings import EXAMPLE, OutbreakEnd
from seasonmemory.models.outbreak_end.tables import REPORT
from seasonmemory.models.outcome import Summary


def _dates(rows: pd.DataFrame, say: Wording) -> list[str]:
    """For one cluster. With a reporting delay, the later dates that allow for it lead."""
    texts, has_delay = [], (rows["basis"] == REPORT).any()
    main = rows[rows["basis"] == REPORT] if has_delay else rows
    for row in main[main["undiagnosed"] == 0].itertuples():
        level, latest = f"{100 * row.threshold:g}%", row.latest if isinstance(row.latest, str) else "…"
        text = say(
            f"The probability of further cases falls below {level} on {row.date}, {row.after_last_onset:.0f} days "
            f"after the last onset (95% band: {row.earliest} to {latest}).",
            f"新たな症例が出る確率は、最後の発症から {row.after_last_onset:.0f} 日後の {row.date} に {level} を"
            f"下回ります（95% 幅：{row.earliest}〜{latest}）。",
        )
        if has_delay:
            date = rows.loc[(rows["threshold"] == row.threshold) & (rows["undiagnosed"] == 0), "date"].iloc[0]
            text += say(f" Without reporting delay: {date}.", f"報告の遅れがなければ {date} です。")
        texts.append(text)
    worst = main[main["undiagnosed"] == main["undiagnosed"].max()].iloc[0]
    if worst["undiagnosed"]:
        share, level = f"{worst['undiagnosed']:.0%}", f"{100 * worst['threshold']:g}%"
        texts.append(
            say(
                f"Sensitivity: if {share} of cases were undiagnosed, the {level} date would be {worst['date']}.",
                f"感度分析：症例の {share} が未診断なら、{level} を下回る日は {worst['date']} になります。",
            )
        )
    if isinstance(rule := worst["twice_incubation"], str):
        texts.append(
            say(
                f"Twice the incubation period ends on {rule}.", f"潜伏期間の 2 倍が経過するのは {rule} です。"
            )
        )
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
                f"For {filled} of {len(cases)} cases, the imputed or else the report date stands in for the onset.",
                f"{len(cases)} 例中 {filled} 例は、推定発症日または報告日を発症日の代わりに用いました。",
            )
        )
    if (tables["parameters"]["basis"] == "given").any():
        error = f"{settings.uncertainty:.0%}"
        findings.append(
            say(
                f"The band assumes an error of {error} in each given parameter.",
                f"95% 幅は、与えたパラメータの誤差を {error} と仮定しています。",
            )
        )
    findings.append(
        say(
            "These dates hold only if no new case appears and no chain of infection goes unseen.",
            "これらの日付は、新たな症例が出ず、見逃された感染の連鎖もない場合に限って有効です。",
        )
    )
    is_simulated = EXAMPLE in (settings.cases, settings.serial_interval.pairs, settings.offspring.counts)
    return {
        "title": say("End of the outbreak", "流行の終息")
        + is_simulated * say(" (simulated example)", "（シミュレーションによる例）"),
        "findings": findings,
        "tables": {
            "declaration": say("Declaration days", "終息を宣言できる日"),
            "parameters": say("Parameters", "パラメータ"),
        },
    }
