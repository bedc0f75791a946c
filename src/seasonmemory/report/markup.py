"""Text and tables in LaTeX and Markdown, with users' text kept as text."""

import re
import unicodedata
from collections.abc import Callable

_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho varsigma sigma tau upsilon "
    "phi chi psi omega"
)
_SIGNS = "geq leq geq leq neq approx pm times rightarrow"
_PLAIN_LETTERS = "ßæœøłÆŒØŁ¡¿‘’“”—…°§©"
_PLAIN_ACCENTS = "\u0300\u0301\u0302\u0303\u0308\u030a\u030c\u0327"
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
    "√z": r"$\sqrt{z}$",
    "÷": r"$\div$",
    '"': r"\texttt{\char34}",
    **{chr(code): f"$\\{name}$" for code, name in enumerate(_GREEK.split(), ord("α")) if name != "omicron"},
    **{mark: f"$\\{name}$" for mark, name in zip("≥≤≧≦≠≈±×→", _SIGNS.split(), strict=True)},
    "−": "$-$",
    "–": "--",
}
_LATEX_MARKS = re.compile("|".join(map(re.escape, _LATEX)))


_COEFFICIENT = re.compile("a([₀-₉]+)")


def latex(text: str) -> str:
    escaped = _LATEX_MARKS.sub(lambda mark: _LATEX[mark[0]], " ".join(text.splitlines()))
    return _COEFFICIENT.sub(lambda term: f"$a_{{{unicodedata.normalize('NFKC', term[1])}}}$", escaped)


def with_code(text: str, plain: Callable[[str], str], code: Callable[[str], str]) -> str:
    """What stands between two backquotes is a setting or the name of a file."""
    pieces = re.split("`([^`]+)`", text)
    return "".join(code(piece) if at % 2 else plain(piece) for at, piece in enumerate(pieces))


def beyond_pdflatex(source: str) -> list[str]:
    """The characters of a LaTeX source that pdfLaTeX may not know without further packages."""

    def is_known(character: str) -> bool:
        letter, *accents = list(unicodedata.normalize("NFD", character))
        is_accented = len(accents) == 1 and accents[0] in _PLAIN_ACCENTS and ord(character) < 0x180
        return character.isascii() or character in _PLAIN_LETTERS or (letter.isascii() and is_accented)

    return sorted(character for character in set(source) if not is_known(character))


def markdown(text: str) -> str:
    return re.sub(r"([\\`*_\[\]|$#~&])", r"\\\1", text).replace("<", "&lt;").replace(">", "&gt;")


def numbered(counter: str, number: str) -> list[str]:
    """The lines that give a float a number such as S1, and leave the count of the others alone."""
    return [rf"\renewcommand{{\the{counter}}}{{{number}}}", rf"\addtocounter{{{counter}}}{{-1}}"]


def _latex_row(row: list[str], width: int) -> str:
    """A row of one cell is a subheading. In any other short row, the last cell takes the rest."""
    cells = list(map(latex, row))
    if len(row) == 1:
        cells = [rf"\multicolumn{{{width}}}{{l}}{{\rule{{0pt}}{{2.6ex}}\textit{{{cells[0]}}}}}"]
    elif len(row) < width:
        cells[-1] = rf"\multicolumn{{{width - len(row) + 1}}}{{r}}{{{cells[-1]}}}"
    return " & ".join(cells) + r" \\"


def latex_table(caption: str, label: str, rows: list[list[str]], supplement: str = "") -> str:
    """The first row is the header. Needs no LaTeX package. A `supplement` has that number, and names its rows."""
    width = len(rows[0])
    header, *body = (_latex_row(row, width) for row in rows)
    columns = ("l" if supplement else "r") + "r" * (width - 1)
    lines = [r"\begin{table}", r"\centering"]
    if supplement:
        lines += [r"\footnotesize", *numbered("table", supplement)]
    lines += [rf"\caption{{{latex(caption)}}}", rf"\label{{{label}}}", r"\smallskip"]
    lines += [rf"\begin{{tabular}}{{{columns}}}", r"\hline", header, r"\hline", *body, r"\hline"]
    return "\n".join([*lines, r"\end{tabular}", r"\end{table}", ""])


def _markdown_row(row: list[str], width: int) -> str:
    cells = [f"**{markdown(row[0])}**"] if len(row) == 1 else list(map(markdown, row))
    return "| " + " | ".join(cells + [""] * (width - len(row))) + " |"


def markdown_table(caption: str, rows: list[list[str]]) -> str:
    width = len(rows[0])
    header, *body = (_markdown_row(row, width) for row in rows)
    return "\n".join([markdown(caption), "", header, "|" + " ---: |" * width, *body, ""])
