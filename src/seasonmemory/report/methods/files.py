"""The methods as Markdown and as LaTeX."""

import re
from collections.abc import Callable
from functools import partial
from pathlib import Path

from seasonmemory.core.wording import Wording
from seasonmemory.io.storage import write_text
from seasonmemory.report.markup import beyond_pdflatex, latex, markdown, with_code
from seasonmemory.report.methods.sections import Section

# In two lines, and with no package, so that it fits one column of any journal's class.
_LATEX_EQUATION = r"""\[
\begin{array}{r@{}l}
\xi(z_{k+1}) = \max( & \ln \bar{R}_0 + a_1 z_k + \cdots \\
& {} + a_m z_{k-m+1},\ 0),
\end{array}
\]
\[
\xi(z) = \ln \frac{-\ln(1 - z)}{z}.
\]"""
_MARKDOWN_EQUATION = (
    r"$$\xi(z_{k+1}) = \max(\ln \bar{R}_0 + a_1 z_k + \cdots + a_m z_{k-m+1},\ 0), \qquad "
    r"\xi(z) = \ln \frac{-\ln(1 - z)}{z}.$$"
)


def _blocks(section: Section, paragraph: Callable[[str], str], equation: str) -> list[str]:
    blocks = list(map(paragraph, section.paragraphs))
    if section.equation_after is not None:
        blocks.insert(section.equation_after + 1, equation)
    return blocks


def _markdown_paragraph(text: str) -> str:
    return with_code(" ".join(text.split()), markdown, lambda code: f"`{code}`")


def _latex_code(code: str) -> str:
    """A long name of a file may break within, since a column is narrow."""
    return (
        r"\texttt{" + r"\allowbreak{}".join(latex(code[at : at + 8]) for at in range(0, len(code), 8)) + "}"
    )


def _latex_paragraph(text: str, needs_unicode: bool) -> str:
    """The name of a file or a column is not worth another engine, so there its foreign letters give way to dots."""

    def code(piece: str) -> str:
        foreign = [] if needs_unicode else beyond_pdflatex(latex(piece))
        return _latex_code(re.sub(f"[{''.join(foreign)}]+", "...", piece) if foreign else piece)

    return with_code(" ".join(text.split()), latex, code)


def _needs_unicode(sections: list[Section]) -> bool:
    paragraphs = [text for section in sections for text in section.paragraphs]
    return any(beyond_pdflatex(with_code(text, latex, lambda _: "")) for text in paragraphs)


def write_methods(folder: Path, sections: list[Section], say: Wording) -> None:
    markdown_blocks = ["# " + say("Methods")]
    latex_blocks = [rf"\section*{{{say('Methods')}}}", r"\begingroup\sloppy"]
    latex_paragraph = partial(_latex_paragraph, needs_unicode=_needs_unicode(sections))
    for section in sections:
        markdown_blocks += [
            f"## {section.heading}",
            *_blocks(section, _markdown_paragraph, _MARKDOWN_EQUATION),
        ]
        latex_blocks += [
            rf"\subsection*{{{section.heading}}}",
            *_blocks(section, latex_paragraph, _LATEX_EQUATION),
        ]
    write_text(folder / "methods.md", "\n\n".join(markdown_blocks) + "\n")
    # A blank line beside an equation would open a new paragraph.
    text = "\n\n".join([*latex_blocks, r"\endgroup"]).replace(
        f"\n\n{_LATEX_EQUATION}\n\n", f"\n{_LATEX_EQUATION}\n"
    )
    write_text(folder / "methods.tex", text + "\n")
