"""Tables and text as LaTeX. The tables need the packages booktabs and graphicx."""

import re
import unicodedata

from irp.experiments.table import Table

ROWS_ON_A_PAGE = 36

_ESCAPES = str.maketrans(
    {letter: "\\" + letter for letter in "#$%&_{}"}
    | {letter: f"{{{letter}}}" for letter in "[]*"}  # at the start of a row they would be options of the row before
    | {"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}", "`": r"\textasciigrave{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", '"': "''"}
    | {"×": r"$\times$", "≈": r"$\approx$", "★": r"$\star$", "≤": r"$\leq$", "≥": r"$\geq$"}
)


def escaped(text: str) -> str:
    """It prints as written, whatever a user has called an instance or a setting."""
    words = "".join(letter if letter.isprintable() else " " for letter in unicodedata.normalize("NFC", text))
    words = re.sub(r"-(?=-)", "-{}", words.translate(_ESCAPES))
    return re.sub(r"(?<!\S)-(?=\d)", "$-$", words)


def latex_table(table: Table, label: str) -> str:
    """A long one goes on in further floats, and a wide one shrinks to the width of the text."""
    alignment = "".join("l" if table.is_text(name) else "r" for name in table.columns)
    floats = []
    for start in range(0, len(table.rows), ROWS_ON_A_PAGE):
        rows = [[row.get(name, "") for name in table.columns] for row in table.rows[start : start + ROWS_ON_A_PAGE]]
        caption = _caption(f"{table.title}, continued", "") if start else _caption(table.title, " ".join(table.notes))
        lines = [
            r"\begin{table}[htbp]",
            r"\centering",
            caption + ("" if start else rf"\label{{{label}}}"),
            r"\smallskip\small\setlength{\tabcolsep}{4pt}",
            r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
            rf"\begin{{tabular}}{{{alignment}}}",
            r"\toprule",
            _row(table.columns),
            r"\midrule",
            *map(_row, rows),
            r"\bottomrule",
            r"\end{tabular}}",
            r"\end{table}",
        ]
        floats.append("\n".join(lines) + "\n")
    return "\\clearpage\n".join(floats)  # LaTeX can keep only so many waiting


def latex_figure(file: str, title: str, about: str, label: str) -> str:
    picture = rf"\includegraphics[width=\linewidth]{{{file}}}"
    caption = _caption(title, about) + rf"\label{{{label}}}"
    return "\n".join([r"\begin{figure}[htbp]", r"\centering", picture, caption, r"\end{figure}", ""])


def _caption(title: str, about: str) -> str:
    """The title alone goes into the list of tables."""
    return rf"\caption[{escaped(title)}]{{{escaped(f'{title}. {about}'.strip())}}}"


def _row(cells: list[str]) -> str:
    return " & ".join(map(escaped, cells)) + r" \\"
