"""The closure sweep, in words."""

from seasonmemory.core.wording import Wording
from seasonmemory.io.table_files import Tables
from seasonmemory.models.outcome import Summary


def summarise_closure(tables: Tables, say: Wording) -> Summary:
    sweep, best = tables["sweep"], tables["best"]
    longer, earlier, none = (
        sweep["longer_is_worse"].sum(),
        sweep["earlier_is_worse"].sum(),
        best["attack_rate"].iloc[0],
    )
    findings = [
        say(f"Without closure, {none:.1%} are infected.", f"閉鎖しない場合の罹患率は {none:.1%} です。"),
        say(
            f"Of {len(sweep)} policies, {longer} do worse than the next shorter closure, and {earlier} do worse "
            "than closing a little later.",
            f"{len(sweep)} 通りの方針のうち、{longer} 通りは一段短い閉鎖より、{earlier} 通りは少し遅い閉鎖より罹患率が高くなります。",
        ),
    ]
    findings += [
        say(
            f"With at most {row.budget:g} closed days, the best policy closes for {row.closure_days:g} days when "
            f"{row.threshold:.2%} are infectious: {row.attack_rate:.1%} are infected.",
            f"閉鎖が計 {row.budget:g} 日以内なら、感染性者が {row.threshold:.2%} に達するたびに {row.closure_days:g} 日"
            f"閉鎖するのが最良で、罹患率は {row.attack_rate:.1%} です。",
        )
        for row in best.dropna(subset="threshold").itertuples()
    ]
    findings.append(
        say(
            "The source paper gives no parameter values. The defaults are substitutes for pandemic influenza.",
            "原論文にはパラメータの値がありません。既定値は新型インフルエンザを想定した代用値です。",
        )
    )
    return {
        "title": say("Closure at a threshold", "閾値による施設閉鎖"),
        "findings": findings,
        "tables": {
            "best": say("Best policy for each budget of closed days", "閉鎖日数の上限ごとの最良の方針")
        },
    }
