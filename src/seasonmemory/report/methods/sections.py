"""The sections of the methods. What holds for several analyses is said once."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import groupby
from typing import Any, NamedTuple

from seasonmemory.config.analysis import Analysis
from seasonmemory.config.comparison import Comparison
from seasonmemory.config.source import Source
from seasonmemory.core.wording import Wording
from seasonmemory.io.analysis_results import AnalysisResults
from seasonmemory.report.methods import data, inference
from seasonmemory.report.methods.references import REFERENCES

Topic = Callable[[Analysis, AnalysisResults, Wording], Iterator[str]]


class Section(NamedTuple):
    heading: str
    paragraphs: list[str]
    """Plain text, in which backquotes enclose a file's name or a setting."""
    equation_after: int | None = None
    """The paragraph that the model's equation follows."""
    is_references: bool = False


@dataclass(frozen=True)
class _Writer:
    analyses: list[tuple[Analysis, AnalysisResults]]
    say: Wording

    def grouped(self, texts: list[str]) -> list[str]:
        """From a text for each analysis. Each is given once, under the names of those that it holds for."""
        titles: dict[str, list[str]] = {}
        for text, (_, results) in zip(texts, self.analyses, strict=True):
            titles.setdefault(text, []).append(results.title)
        if len(titles) == 1:
            return list(filter(None, titles))
        say = self.say
        return [
            say("{analyses:30}: {text}", analyses=names, text=text) for text, names in titles.items() if text
        ]

    def paragraphs(self, *topics: Topic) -> list[str]:
        """In the order of the topics, with a new paragraph wherever the analyses begin or cease to differ."""
        say = self.say
        texts = [[say.sentences(*topic(*one, say)) for one in self.analyses] for topic in topics]
        paragraphs = []
        for _, run in groupby(filter(any, texts), lambda each: len(set(each)) == 1):
            paragraphs += self.grouped([say.sentences(*own) for own in zip(*run, strict=True)])
        return paragraphs


def _software(provenance: Mapping[str, Any], say: Wording) -> str:
    versions = provenance["versions"]
    return say(
        "The analysis was run with seasonmemory {seasonmemory} (code `{code}`) and Snakemake {snakemake} (Mölder et al. 2021), "
        "on Python {python} with NumPy {numpy}, SciPy {scipy} and pandas {pandas}. The random seed was {seed}.",
        code=provenance["code_sha256"][:12],
        seed=provenance["config"]["seed"],
        **{
            name: versions[name]
            for name in ("seasonmemory", "snakemake", "python", "numpy", "scipy", "pandas")
        },
    )


def _model(write: _Writer) -> Section:
    say = write.say
    opening = say(
        "Seno's generalized social-memory model ties the size of each season k to the m seasons before it:"
    )
    meaning = say(
        "Here ξ(z) is the log of the reproduction number that gives an SIR epidemic of the final size z, and R̄₀ is that "
        "number without memory. A negative a₁ means that a large season lowers the next."
    )
    return Section(
        say("Model"), [opening, meaning, *write.paragraphs(inference.papers_fit, inference.yearly_a1)], 0
    )


def _comparisons(
    config: Mapping[str, Any], results: Mapping[str, AnalysisResults], say: Wording
) -> list[str]:
    comparisons = [Comparison(**one) for one in config["comparisons"]]
    titles = {name: one.title for name, one in results.items()}
    texts = [text for one in comparisons for text in inference.of_comparison(one, titles, say)]
    return [say.sentences(*texts, *inference.of_all_comparisons(comparisons, say))] if texts else []


def _references(sections: list[Section], say: Wording) -> Section:
    """Those that the text cites. A citation is the same in every language."""
    text = " ".join(paragraph for section in sections for paragraph in section.paragraphs)
    return Section(
        say("References"), [entry for cited, entry in REFERENCES.items() if cited in text], is_references=True
    )


def methods_sections(
    provenance: Mapping[str, Any], results: Mapping[str, AnalysisResults], say: Wording
) -> list[Section]:
    config = provenance["config"]
    write = _Writer([(Analysis(**one), results[one["name"]]) for one in config["analyses"]], say)
    sources = {
        one["name"]: say.sentences(*data.of_source(Source(**one), provenance.get("releases", []), say))
        for one in config["sources"]
    }
    of_sources = write.grouped([sources[analysis.source] for analysis, _ in write.analyses])
    subjects = say(
        "We analysed the counts of {analyses:30}.", analyses=[one.title for _, one in write.analyses]
    )
    sections = [
        Section(say("Data"), [subjects, *of_sources, *write.paragraphs(data.extent)]),
        Section(
            say("Seasons"),
            [
                *write.paragraphs(
                    data.season_rule, data.completeness, data.rescaling, data.size, data.population
                ),
                *write.paragraphs(data.left_out, data.disruption),
            ],
        ),
        _model(write),
        Section(
            say("Estimate and test"),
            [
                *write.paragraphs(inference.estimate, inference.estimate_details, inference.adjustment),
                *write.paragraphs(inference.memory_test, inference.several_regions, inference.robustness),
            ],
        ),
        Section(say("Comparisons"), _comparisons(config, results, say)),
        Section(say("Forecasts"), write.paragraphs(inference.forecasts, inference.projections)),
        Section(say("Software"), [_software(provenance, say)]),
    ]
    return [section for section in [*sections, _references(sections, say)] if section.paragraphs]
