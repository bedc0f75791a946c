"""`each_disease`: one entry of a config that stands for an analysis of each disease."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from seasonmemory.config.analysis import Analysis
from seasonmemory.config.checking import validate
from seasonmemory.config.study import Study
from seasonmemory.core.diseases import disease_title, standard_disease
from seasonmemory.core.errors import InputError
from seasonmemory.core.text import is_reserved_on_windows
from seasonmemory.core.wording import Wording

Settings = dict[str, Any]
_STARTS = ("start_week", "start_month")  # either replaces the other


def folder_names(texts: Iterable[str], taken: Iterable[str] = (), prefix: str = "") -> list[str]:
    """A name for each that the config accepts, all different."""
    used = {name.casefold() for name in taken}
    names = []
    for text in texts:
        stem = (prefix + re.sub(r"\W+", "-", text.casefold()).strip("-"))[:55].strip("-") or "counts"
        name = stem
        number = 1
        while name.casefold() in used or is_reserved_on_windows(name):
            number += 1
            name = f"{stem}-{number}"
        used.add(name.casefold())
        names.append(name)
    return names


def _overlaid(shared: Settings, own: Settings) -> Settings:
    """An item's `season: {start_week: 34}` changes that key alone."""
    sections = ("season", "validation", "forecast")
    if isinstance(own.get("season"), dict) and own["season"].keys() & _STARTS:
        shared = shared | {"season": shared["season"] | dict.fromkeys(_STARTS)}
    return (
        shared
        | own
        | {key: (shared[key] or {}) | own[key] for key in sections if isinstance(own.get(key), dict)}
    )


def _members(entry: Analysis, items: list[str | Settings], say: Wording, origin: str) -> list[Analysis]:
    own = [{"disease": item} if isinstance(item, str) else item for item in items]
    if any(not item.get("disease") or "each_disease" in item for item in own):
        raise InputError(f"{origin}: each mapping needs the key `disease`, and cannot have `each_disease`.")
    diseases = [item["disease"] if isinstance(item["disease"], list) else [item["disease"]] for item in own]
    standard = [[standard_disease(str(name)) for name in names] for names in diseases]
    names = folder_names(map(" ".join, standard), prefix=f"{entry.name}-")
    shared = entry.model_dump(mode="json", exclude={"each_disease"})
    members = []
    for at, item in enumerate(own):
        title = " + ".join(disease_title(name, say) for name in standard[at])
        named = {"name": names[at], "title": f"{entry.title}: {title}" if entry.title else title}
        members.append(validate(Analysis, _overlaid(shared | named, item), f"{origin}[{at}]"))
    return members


def with_each_disease(
    study: Study, diseases_of: Callable[[Analysis], Sequence[str | Settings] | None]
) -> Study:
    """The study with such entries written out. `diseases_of` gives those of `all`, or None if they are not known yet."""
    members: dict[str, list[Analysis]] = {}
    for at, entry in enumerate(study.analyses):
        items = diseases_of(entry) if entry.each_disease == "all" else entry.each_disease
        if items:
            members[entry.name] = _members(entry, list(items), study.wording, f"analyses[{at}].each_disease")
    if not members:
        return study
    comparisons = []
    for one in study.comparisons:
        analyses = []
        for old in one.analyses:
            if old in members:
                analyses += [new.name for new in members[old]]
            else:
                analyses.append(old)
        if one.analysis not in members:
            comparisons.append(one.model_copy(update={"analyses": analyses}))
            continue
        family = members[one.analysis]
        names = folder_names(
            (new.name.removeprefix(f"{one.analysis}-") for new in family), prefix=f"{one.name}-"
        )
        comparisons += [
            one.model_copy(
                update={"name": name, "analysis": new.name, "title": f"{one.title or one.name}: {new.title}"}
            )
            for name, new in zip(names, family, strict=True)
        ]
    written_out = [new for entry in study.analyses for new in members.get(entry.name, [entry])]
    return validate(type(study), dict(study) | {"analyses": written_out, "comparisons": comparisons}, "")
