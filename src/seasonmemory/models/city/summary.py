"""The city's results, in words."""

from seasonmemory.core.wording import Wording
from seasonmemory.io.table_files import Tables
from seasonmemory.models.city.tables import FINDINGS
from seasonmemory.models.outcome import Summary

_JAPANESE = (
    "電車を止めてもピークは遅れない",
    "施設閉鎖はピークを遅らせる",
    "電車内の感染が多いほど、その遅れは小さくなる",
)


def summarise_city(tables: Tables, say: Wording) -> Summary:
    findings = []
    for finding, rows in tables["findings"].groupby("finding", sort=False):
        held, total = rows["holds"].sum(), len(rows)
        low, high = (f"{days:+.1f}".replace("-", "−") for days in (rows["days"].min(), rows["days"].max()))
        outcome = say(
            f"shows clearly in {held} of {total} comparisons",
            f"{total} 件の比較のうち {held} 件で明確に認められます",
        )
        if held in (0, total):
            outcome = (
                say("holds here", "ここでも成り立ちます")
                if held
                else say("does not hold here", "ここでは成り立ちません")
            )
        findings.append(
            say(
                f"The paper's finding that {finding} {outcome} ({low} to {high} days).",
                f"「{_JAPANESE[FINDINGS.index(finding)]}」という論文の知見は、{outcome}（{low}〜{high} 日）。",
            )
        )
    findings.append(
        say(
            "The paper gives no parameter values. These results rest on substitutes, some sourced and some assumed; "
            "transmission on trains is assumed.",
            "原論文にはパラメータの値がありません。この結果は、出典のある値と仮定した値とによる代用値に基づきます。電車内の感染率は仮定です。",
        )
    )
    return {
        "title": say("A simulated city: closures and train stoppages", "仮想都市における施設閉鎖と電車停止"),
        "findings": findings,
        "tables": {
            "findings": say("Delay of the peak in days, with 95% intervals", "ピークの遅れ（日）と 95% 区間"),
            "r0": say("R₀, checked by simulating index cases", "初発例のシミュレーションによる R₀ の確認"),
        },
    }
