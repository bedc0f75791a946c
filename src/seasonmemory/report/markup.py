"""Text and tables in LaTeX and Markdown, with users' text kept as text."""

import re
import unicodedata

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
    "a₁": r"$a_1$",
    **{chr(code): f"$\\{name}$" for code, name in enumerate(_GREEK.split(), ord("α")) if name != "omicron"},
    **{mark: f"$\\{name}$" for mark, name in zip("≥≤≧≦≠≈±×→", _SIGNS.split(), strict=True)},
    "−": "$-$",
    "–": "--",
}
_LATEX_MARKS = re.compile("|".join(map(re.escape, _LATEX)))


def latex(text: str) -> str:
    return _LATEX_MARKS.sub(lambda mark: _LATEX[mark[0]], text)


def beyond_pdflatex(source: str) -> list[str]:
    """The characters of a LaTeX source that pdfLaTeX may not know without further packages."""

    def is_known(character: str) -> bool:
        letter, *accents = list(unicodedata.normalize("NFD", character))
        is_accented = len(accents) == 1 and accents[0] in _PLAIN_ACCENTS and ord(character) < 0x180
        return character.isascii() or character in _PLAIN_LETTERS or (letter.isascii() and is_accented)

    return sorted(character for character in set(source) if not is_known(character))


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
