"""An analysis's findings in plain words, made from its tables."""

import pandas as pd

from seasonmemory.core.wording import Wording
from seasonmemory.io.analysis_results import AnalysisResults
from seasonmemory.memory.panel import Panel, past_mean
from seasonmemory.report.verdicts import LEVEL, MEMORY, NO_FIT, TREND, WEAK, verdict

_GOOD_FIT = 0.8
_COLLAPSE = 0.05


def regions_count(number: int, say: Wording) -> str:
    return say(f"{number:,} region{'' if number == 1 else 's'}", f"{number:,} 地域")


def headline(results: AnalysisResults, say: Wording) -> str:
    chance = results["chance"]
    if len(chance) == 1:
        return verdict(next(chance.itertuples()), say)
    tested, found = (chance["finding"] != NO_FIT).sum(), (chance["finding"] == MEMORY).sum()
    if not tested:
        return say("The model cannot be fitted in any region.", "どの地域でもモデルを当てはめられません。")
    return say(
        f"Memory beats chance in {found:,} of {regions_count(tested, say)}.",
        f"記憶の効果が偶然を超えたのは、{tested:,} 地域のうち {found:,} 地域です。",
    )


def _evidence(results: AnalysisResults, say: Wording) -> list[str]:
    chance = results["chance"]
    if len(chance) == 1:
        return []
    signs = chance.loc[chance["finding"] == MEMORY, "a1_sign"]
    flattering = (chance["adj_r2"] > _GOOD_FIT) & (chance["p_permutation"] > LEVEL)
    sentences = [
        (
            signs == "negative",
            "In {} a large season tends to be followed by a small one (a₁ < 0).",
            "{}では、大きな流行の翌シーズンは小さくなる傾向があります（a₁ < 0）。",
        ),
        (
            signs == "positive",
            "In {} a large season tends to be followed by another (a₁ > 0).",
            "{}では、大きな流行の翌シーズンも大きくなる傾向があります（a₁ > 0）。",
        ),
        (
            flattering,
            "In {} adjusted R² passes 0.8, yet shuffled seasons often fit as well.",
            "{}では補正 R² が 0.8 を超えますが、シーズンを並べ替えても同程度の値がよく出ます。",
        ),
        (
            chance["finding"] == TREND,
            "In {} a plain trend explains the fit as well.",
            "{}では、単純なトレンドでも同程度に説明できます。",
        ),
        (
            chance["finding"] == WEAK,
            "In {} the evidence is too weak, given how many were tested.",
            "{}では、検定した地域の数を考えると証拠は不十分です。",
        ),
        (
            chance["finding"] == NO_FIT,
            "In {} the model cannot be fitted.",
            "{}では、モデルを当てはめられません。",
        ),
    ]
    return [say(en, ja).format(regions_count(rows.sum(), say)) for rows, en, ja in sentences if rows.any()]


def _power(results: AnalysisResults, say: Wording) -> list[str]:
    chance = results["chance"].dropna(subset="noise_adj_r2")
    needed = chance["noise_adj_r2"].median()
    if not needed > _GOOD_FIT:
        return []
    found = regions_count((chance["q_balanced"] <= LEVEL).sum(), say)
    return [
        say(
            f"With so few seasons, a fit needs an adjusted R² of about {needed:.2f} to pass, so real memory can go "
            f"unseen. A test that is fairer to short memory finds it in {found}.",
            f"シーズン数が少ないため、検定を通るには約 {needed:.2f} の補正 R² が必要で、実在する記憶も見逃されえます。"
            f"短い記憶に公平な検定で効果が認められるのは {found}です。",
        )
    ]


def _pooled(results: AnalysisResults, say: Wording) -> list[str]:
    rows = results["pooled"].dropna(subset="ci_low")
    if rows.empty or rows["regions"].iloc[0] < 2:
        return []
    fit = rows.iloc[0]
    sign = say("of unclear sign", "符号は不明確")
    if fit["ci_high"] < 0 or fit["ci_low"] > 0:
        sign = say("negative", "負") if fit["ci_high"] < 0 else say("positive", "正")
    value, low, high = (f"{fit[key]:.2f}".replace("-", "−") for key in ("estimate", "ci_low", "ci_high"))
    text = say(
        f"With all regions pooled, a₁ is {sign}: {value} (95% interval {low} to {high}).",
        f"全地域を併合した a₁ は {value}（95% 区間 {low}〜{high}）で、{sign}です。",
    )
    if fit["ci_low"] > 0:
        text += say(
            " A slow drift in counts gives this sign too.", "報告数のゆるやかな増減でも、この符号になります。"
        )
    p = fit["p_regions_differ"]
    if p <= LEVEL:
        text += say(f" Regions differ in it (p = {p:.2g}).", f"地域差が認められます（p = {p:.2g}）。")
    elif p == p:
        text += say(
            f" Regions show no clear difference (p = {p:.2g}).", f"明確な地域差はありません（p = {p:.2g}）。"
        )
    return [text]


def error_against_last(backtest: pd.DataFrame, model: str) -> float | None:
    """The model's mean scaled error over that of "same as last season", in the seasons that both forecast."""
    scored = backtest[(backtest["scale"] > 0) & backtest["model"].isin([model, "last"])]
    errors = scored.assign(error=(scored["predicted"] - scored["observed"]).abs() / scored["scale"])
    paired = errors.pivot(index=["region", "season"], columns="model", values="error").dropna()
    return (
        float(paired[model].sum() / paired["last"].sum())
        if model in paired and paired["last"].any()
        else None
    )


def _skill(results: AnalysisResults, say: Wording) -> list[str]:
    backtest = results["backtest"]

    def change(ratio: float) -> str:
        if ratio > 2:
            return say(f"{ratio:.1f} times as large", f"{ratio:.1f} 倍")
        size = f"{abs(ratio - 1):.0%}"
        return (
            say(f"{size} smaller", f"{size} 小さい値")
            if ratio < 1
            else say(f"{size} larger", f"{size} 大きい値")
        )

    auto, memory = (error_against_last(backtest, model) for model in ("auto", "pooled"))
    if auto is None or memory is None:
        return [
            say("Forecasts cannot be scored on these seasons.", "このデータでは予測の精度を検証できません。")
        ]
    seasons, covered = (
        backtest["season"].nunique(),
        results["scores"].set_index("model").at["auto", "coverage_90"],
    )
    return [
        say(
            f"Against “same as last season”, the memory model's forecast error was {change(memory)}, and that of "
            f"the blended forecast {change(auto)} ({seasons} season{'s' * (seasons != 1)} tested). "
            f"The 90% intervals held {covered:.0%} of outcomes.",
            f"「前シーズンと同じ」という予測に比べ、記憶モデルの予測誤差は {change(memory)}、混合予測の誤差は "
            f"{change(auto)}でした（{seasons} シーズンで検証）。90% 区間に実測値の {covered:.0%} が入りました。",
        )
    ]


def rounded(cases: float) -> str:
    return f"{float(f'{cases:.2g}'):,.0f}"


def _outlook(results: AnalysisResults, fraction: float, say: Wording) -> list[str]:
    region = results.focus[0]
    forecast, name = results.of("forecast", region).query("horizon == 1"), say.region(region)
    if forecast.empty:
        return [
            say(
                f"{name} has too few seasons for a forecast.",
                f"{name}は、予測に必要なシーズン数がありません。",
            )
        ]
    last = results.of("seasons", region).dropna(subset="z").iloc[-1]
    cases = forecast.set_index("output_type_id")["value"] * last["population"] * fraction
    low, middle, high = (rounded(cases[level]) for level in (0.05, 0.5, 0.95))
    season = forecast["season"].iloc[0]
    return [
        say(
            f"Outlook for {name}, season {season}: about {middle} reported cases (90% interval {low} to {high}), "
            f"after {last['count']:,.0f} in season {last['season']}.",
            f"{name}の {season} シーズンの見通しは、報告数で約 {middle} 人（90% 区間 {low}〜{high} 人）です。"
            f"{last['season']} シーズンは {last['count']:,.0f} 人でした。",
        )
    ]


def findings(results: AnalysisResults, reporting_fraction: float, say: Wording) -> list[str]:
    return [
        *_evidence(results, say),
        *_power(results, say),
        *_pooled(results, say),
        *_skill(results, say),
        *_outlook(results, reporting_fraction, say),
    ]


def cautions(results: AnalysisResults, say: Wording) -> list[str]:
    """Problems in the data that bear on the findings."""
    quality, texts = results["quality"], []
    concerns = [
        (
            ("season_dropped",),
            "Seasons are missing or excluded in {} ({}).",
            "{}で、欠測または除外のシーズンがあります（{}）。",
        ),
        (
            ("gap",),
            "Some weeks are unreported in {} ({}), so those totals are a little low.",
            "{}で未報告の週があり（{}）、その合計はやや過小です。",
        ),
        (
            ("sentinel_jump",),
            "The number of sentinels changed in {} ({}), so counts before and after are not comparable.",
            "{}で定点数が変わっており（{}）、その前後の報告数は単純には比較できません。",
        ),
        (
            ("caveat",),
            "The source flags a problem in {} ({}).",
            "{}について、データに注意書きがあります（{}）。",
        ),
        (
            ("revision", "correction"),
            "Counts were revised in {} ({}).",
            "{}で報告数が修正されています（{}）。",
        ),
    ]
    is_about_sentinels = (quality["kind"] == "caveat") & quality["detail"].str.startswith("sentinels went")
    kinds = quality["kind"].mask(is_about_sentinels, "sentinel_jump")  # season totals carry it as a caveat
    for names, english, japanese in concerns:
        rows = quality[kinds.isin(names)]
        if len(rows):
            seasons = say.listing(sorted(rows["season"].dropna().astype(int).unique()), 4)
            when = say(f"season {seasons}", f"{seasons} シーズン")
            texts.append(say(english, japanese).format(regions_count(rows["region"].nunique(), say), when))
    panel = Panel.of(results["seasons"])
    collapsed = panel.seasons[(panel.z < _COLLAPSE * past_mean(panel.z)[:, None]).mean(axis=0) > 0.5]
    if len(collapsed):
        texts.append(
            say(
                f"Cases all but vanished in season {say.listing(collapsed, 4)}. If the cause lay outside the model, as in a "
                "pandemic, this distorts the fits: compare with an analysis that excludes those seasons.",
                f"{say.listing(collapsed, 4)} シーズンは報告がほぼ消えています。パンデミックなどモデルの外の原因による"
                "場合は当てはめがゆがむので、これらを除外した解析と比べてください。",
            )
        )
    return texts
