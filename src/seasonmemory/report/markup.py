"""Text and tables in LaTeX and Markdown, with users' text kept as text."""

import re

_LATEX = {
    **{mark: "\\" + mark for mark in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "]": "{]}",
    # The model's symbols, which pdfLaTeX cannot take as Unicode.
    "R̄₀": r"$\bar{R}_0$",
    "R²": r"$R^2$",
    "a₁": r"$a_1$",
    "ξ": r"$\xi$",
    "−": "$-$",
    "–": "--",
}
_LATEX_MARKS = re.compile("|".join(map(re.escape, _LATEX)))


def latex(text: str) -> str:
    return _LATEX_MARKS.sub(lambda mark: _LATEX[mark[0]], text)


def markdown(text: str) -> str:
    return re.sub(r"([\\`*_\[\]|$#~&])", r"\\\1", text).replace("<", "&lt;").replace(">", "&gt;")


def latex_table(caption: str, label: str, rows: list[list[str]]) -> str:
    """The first row is the header. Needs no LaTeX package."""
    header, *body = (" & ".join(map(latex, row)) + r" \\" for row in rows)
    lines = [r"\begin{table}", r"\centering", rf"\caption{{{latex(caption)}}}", rf"\label{{{label}}}"]
    lines += [rf"\begin{{tabular}}{{{'r' * len(rows[0])}}}", r"\hline", header, r"\hline", *body, r"\hline"]
    return "\n".join([*lines, r"\end{tabular}", r"\end{table}", ""])


def markdown_table(caption: str, rows: list[list[str]]) -> str:
    header, *body = ("| " + " | ".join(map(markdown, row)) + " |" for row in rows)
    return "\n".join([markdown(caption), "", header, "|" + " ---: |" * len(rows[0]), *body, ""])
