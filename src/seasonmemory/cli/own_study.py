"""`seasonmemory init --from`: a study of the user's own files."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from seasonmemory.cli.init import write_new_files
from seasonmemory.cli.patterns import shortest_patterns
from seasonmemory.cli.proposal import Proposal, propose
from seasonmemory.cli.scope import Scope, scope_of
from seasonmemory.cli.source_keys import advice_for_the_terminal, reading_from
from seasonmemory.config.analysis import Selection
from seasonmemory.config.checking import validate
from seasonmemory.config.each_disease import folder_names
from seasonmemory.config.files import flow_yaml, parse_yaml
from seasonmemory.config.source import Reading
from seasonmemory.config.study import RESERVED
from seasonmemory.core.bundle import DEFAULT_CONFIG, ROOT
from seasonmemory.core.errors import InputError, listing
from seasonmemory.core.places import PREFECTURES, UNKNOWN_REGION
from seasonmemory.counts.issues import notes
from seasonmemory.counts.load import Counts, load_counts
from seasonmemory.counts.pinning import pinned_settings
from seasonmemory.io.find import find_files, one_file
from seasonmemory.models.catalogue import MODELS
from seasonmemory.models.study import parse_study
from seasonmemory.seasons.from_counts import SourceSettings
from seasonmemory.seasons.start_week import Choice
from seasonmemory.seasons.usable_diseases import ENOUGH_SEASONS

_BUNDLED = "data/population.csv"
_SOURCE = "counts"
_FEWEST_SEASONS = 4  # to fit at all
_MANY_DISEASES = 3
_POPULATION = "--population, with one number or a file of region, year and population"


def _seen_from(folder: Path, path: str) -> str:
    """Relative where the two lie close, so that they can be moved together."""
    whole = os.path.realpath(os.path.expanduser(path))
    if Path(whole).is_relative_to(folder.resolve().parent):
        whole = os.path.relpath(whole, folder.resolve())
    return Path(whole).as_posix()


def _read(files: list[str], reading: Reading, has_population: bool) -> Counts:
    try:
        with advice_for_the_terminal():
            return load_counts(map(Path, files), reading, check=True)
    except InputError as error:
        if has_population or reading.per:
            raise
        raise InputError(
            f"{error} Unless the regions are Japan's prefectures, also give {_POPULATION}."
        ) from None


def _population(
    scope: Scope, reading: Reading, given: str | None, folder: Path
) -> tuple[float | str, Choice | None]:
    """The population as seen from here, and the config's key for it. Asks for all that is still missing."""
    table = scope.rows
    needs = []
    if not (given or reading.per or set(table["region"].unique()) <= {*PREFECTURES, UNKNOWN_REGION}):
        needs.append(_POPULATION)
    if table["count"].count() < table["per_sentinel"].count() / 2:
        needs.append("--set sentinels=N, as the files hold reports per sentinel")
    if needs:
        raise InputError(f"Nothing was written. The study needs {'; and '.join(needs)}.")
    if reading.per:
        return reading.per, None
    if given is None:
        why = "bundled: the Statistics Bureau's prefectures, 1995 to 2024"
        return str(ROOT / _BUNDLED), (_BUNDLED, why)
    value = validate(Selection, {"population": given}, "--population").population
    if isinstance(value, str):
        path = one_file(value, "--population")
        return path, (_seen_from(folder, path), "as given")
    people = float(value or 0)
    return people, (int(people) if people % 1 == 0 else people, "as given, for every region")


def _absent_weeks(counts: Counts) -> str:
    """Advice for a table that seems to list only the periods with cases."""
    table = counts.table[(counts.table["week"] > 0) | (counts.table["month"] > 0)]
    if table.empty or (table["count"] == 0).any():
        return ""
    years = table.groupby(["region", "disease", "year"], observed=True).size()
    if years.median() >= (50 if table["week"].any() else 12):
        return ""
    return (
        "Many weeks or months have no row, and no count is 0. If those had no cases, add --set absent=zero."
    )


def _proposals(
    counts: Counts, scope: Scope, people: float | str, reading: Reading
) -> tuple[list[Proposal], list[str]]:
    """The diseases with enough seasons, the largest first, and the names of the others."""
    source = SourceSettings(_SOURCE, counts.calendar, reading.per, reading.trailing_zeros)
    selections = [one.model_copy(update={"population": people}) for one in scope.selections]
    found = [one for selection in selections if (one := propose(counts.table, selection, source))]
    most = max((one.seasons for one in found), default=0)
    if most < _FEWEST_SEASONS:
        advice = (
            _absent_weeks(counts) or "Add earlier years. `seasonmemory inspect` shows the span and the gaps."
        )
        raise InputError(
            f"Nothing was written. No region has more than {most} complete season(s), and a fit needs {_FEWEST_SEASONS}. "
            + advice
        )
    fewest = _FEWEST_SEASONS if scope.names_diseases else min(ENOUGH_SEASONS, most)
    kept = sorted((one for one in found if one.seasons >= fewest), key=lambda one: -one.cases)
    left_out = sorted(set(scope.diseases) - {one.disease for one in kept})
    if left_out and scope.names_diseases:
        raise InputError(
            f"Nothing was written. --disease: {listing(left_out)} has fewer than {fewest} complete seasons, too few "
            "for a fit. `seasonmemory inspect` shows the span and the gaps."
        )
    return kept, left_out


def _lines(keys: dict[str, Choice], indent: int) -> Iterator[str]:
    for key, (value, why) in keys.items():
        yield f"{' ' * indent}{key}: {flow_yaml(value)}" + (f" # {why}" if why else "")


def _places(one: Proposal) -> dict[str, Choice]:
    regions: dict[str, Choice] = {"regions": (one.regions, "as given")} if one.regions else {}
    return regions | {"focus": one.focus}


def _one_by_one(names: list[str], proposals: list[Proposal], shared: dict[str, Choice]) -> Iterator[str]:
    for name, one in zip(names, proposals, strict=True):
        disease: dict[str, Choice] = {"disease": (one.disease, "")} if one.disease else {}
        yield f"  - name: {flow_yaml(name)} # {one.seasons} complete seasons"
        yield from _lines(shared | disease | _places(one), 4)
        yield "    season:"
        yield from _lines(one.season, 6)


def _each_disease(names: list[str], proposals: list[Proposal], shared: dict[str, Choice]) -> Iterator[str]:
    (family,) = folder_names(["diseases"], names)
    places = _places(proposals[0])
    yield f"  - name: {family}"
    yield from _lines(shared | places, 4)
    yield "    # Each season starts at the quietest time of a typical year. `first` is the first complete season after"
    yield "    # any opening years of zeros, and `disrupted` ones lie far below the others."
    yield "    each_disease:"
    for name, one in zip(names, proposals, strict=True):
        season = {key: value for key, (value, _) in one.season.items()}
        own = {"disease": one.disease, "name": name, "season": season}
        own |= {key: value for key, (value, _) in _places(one).items() if value != places[key][0]}
        yield f"      - {flow_yaml(own)} # {one.seasons} complete seasons"
    yield from ["", "comparisons:", "  - name: atlas", f"    analyses: [{family}]"]


def _config(source: dict[str, Any], proposals: list[Proposal], population: Choice | None) -> str:
    unnamed = Path(source["files"][0]).stem
    names = folder_names([one.disease or unnamed for one in proposals], [*RESERVED, *MODELS])
    shared: dict[str, Choice] = {"source": (_SOURCE, "")}
    if population:
        shared["population"] = population
    write_analyses = _each_disease if len(proposals) >= _MANY_DISEASES else _one_by_one
    lines = [
        "# Made by `seasonmemory init --from`. Paths start from the study's folder.",
        "language: en # or ja",
        "",
        "sources: # `seasonmemory inspect` shows how the files are read",
        f"  - name: {_SOURCE}",
        *_lines({key: (value, "") for key, value in source.items()}, 4),
        "",
        "analyses:",
        *write_analyses(names, proposals, shared),
    ]
    return "\n".join(lines) + "\n"


def make_own_study(
    folder: Path,
    patterns: list[str],
    given: str | None,
    options: list[str],
    regions: Sequence[str] = (),
    diseases: Sequence[str] = (),
) -> None:
    reading = reading_from(options)
    files = find_files(patterns, "--from")
    counts = _read(files, reading, given is not None)
    scope = scope_of(counts.table, regions, diseases)
    people, population = _population(scope, reading, given, folder)
    proposals, left_out = _proposals(counts, scope, people, reading)
    source = {"files": [_seen_from(folder, one) for one in shortest_patterns(patterns, files)]}
    config = _config(source | pinned_settings(counts, list(map(Path, files)), reading), proposals, population)
    parse_study(parse_yaml(config, "the new config"), "the new config")
    contents = {DEFAULT_CONFIG: config.encode()}
    if population and given is None:
        contents[Path(_BUNDLED)] = (ROOT / _BUNDLED).read_bytes()
    told = [f"{folder / DEFAULT_CONFIG} holds these choices:", "", config, *notes(counts.issues)]
    if reading.absent == "missing" and (advice := _absent_weeks(counts)):
        told.append(advice)
    if left_out:
        told.append(f"Left out, with fewer than {ENOUGH_SEASONS} complete seasons: {listing(left_out)}.")
    write_new_files(folder, contents, "\n".join(told) + "\n")
