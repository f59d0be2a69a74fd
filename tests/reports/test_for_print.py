import io
import re
import shutil
import subprocess
import zipfile
from xml.etree import ElementTree

import pytest

from irp.charts.experiments.findings import charts_of
from irp.charts.experiments.settings import Group, box_plot
from irp.charts.printing import printed
from irp.experiments.findings import findings_of
from irp.experiments.sweeps.named import Named
from irp.experiments.sweeps.sweep import Sweep
from irp.experiments.table import Table
from irp.model import Measure
from irp.reports.for_print import print_archive, save_for_print
from irp.reports.latex import ROWS_ON_A_PAGE, escaped, latex_table
from tests.experiments.fakes import record
from tests.experiments.sweeps import findings_from, modelled
from tests.support import triangle

NAMES = (r"[a] 5% & $x^2$ #_{~}", r"*\input{x} <b>|--", "_Åse", "Instance")


def oddly_named():
    named = tuple(Named.of(name, {"pc": place / 10}) for place, name in enumerate(NAMES))
    instances = tuple(triangle(name=name, capacity=80 + place) for place, name in enumerate(NAMES))
    sweep = Sweep(instances=instances, named=named, runs=2)
    costs = ((job, 100 + job.parameters.pc + job.parameters.seed) for job in sweep.jobs())
    return findings_of(sweep, [record(job.instance, cost, parameters=job.parameters) for job, cost in costs])


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        (NAMES[0], r"{[}a{]} 5\% \& \$x\textasciicircum{}2\$ \#\_\{\textasciitilde{}\}"),
        (NAMES[1], r"{*}\textbackslash{}input\{x\} \textless{}b\textgreater{}\textbar{}-{}-"),
        ("-0.5% to 2-opt\n\n40×4", r"$-$0.5\% to 2-opt  40$\times$4"),
        ("A\u030ase", "Åse"),
    ],
)
def test_text_stays_text(text, latex):
    assert escaped(text) == latex


def test_a_long_table_goes_on_in_another_float_with_one_label():
    table = Table("Long", [{"Name": f"n{row}", "Gap": "1%"} for row in range(ROWS_ON_A_PAGE + 1)])
    latex = latex_table(table, "tab:long")
    assert [latex.count(part) for part in (r"\begin{tabular}{lr}", r"\label", r"& 1\% \\")] == [2, 1, len(table.rows)]
    assert latex.count(r"\clearpage") == 1


def test_a_printed_chart_is_vectors_with_users_names_as_they_are():
    figure = charts_of(oddly_named(), Measure.TIME)["time"].build()
    svg, pdf = printed(figure, "svg"), printed(figure, "pdf")
    assert not [each for each in ElementTree.fromstring(svg).iter() if each.tag.endswith("image")]
    assert all(name.encode() in svg for name in ("[a] 5% &amp; $x^2$", "_Åse", "Seconds that the run took"))
    assert pdf.startswith(b"%PDF") and b"FontFile2" in pdf and b"/Type3" not in pdf
    assert printed(figure, "pdf") == pdf


@pytest.mark.slow
@pytest.mark.parametrize(
    "findings",
    [
        oddly_named,
        lambda: modelled("pc=0,1 pm=0,0.5,1", lambda run, net: None if run.pm == 1 else 100 + 50 * run.pc + net, 2, 2),
        lambda: modelled("pc=0,0.5,1 pm=0,0.1,0.2,1 population=2,3,4,5", lambda run, _: 9 + run.pc * run.seed, 1, 2),
        lambda: findings_from({0: [None], 1: []}),
    ],
    ids=["names", "two parameters", "three parameters", "no plan"],
)
def test_every_file_that_the_overview_names_is_there_and_it_compiles(findings, tmp_path):
    paths = save_for_print(findings(), tmp_path / "my results")
    overview = paths[-1].read_text(encoding="utf-8")
    named = {*re.findall(r"chart-[\w-]+\.pdf", overview), *(f"{n}.tex" for n in re.findall(r"{(table-\w+)}", overview))}
    assert named == {path.name for path in paths[:-1] if path.suffix != ".svg"}
    assert not any(b"/Subtype /Image" in path.read_bytes() for path in paths)
    assert r"\label{tab:my-results-settings}" in paths[0].read_text(encoding="utf-8")
    if shutil.which("pdflatex"):
        command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "-no-shell-escape", paths[-1].name]
        made = subprocess.run(command, cwd=paths[-1].parent, capture_output=True, check=False)
        assert made.returncode == 0, made.stdout[-2000:]


@pytest.mark.filterwarnings("error")
def test_a_letter_that_the_font_lacks_is_a_box():
    figure = box_plot([Group(name="Ωд調", colour="#000000", runs=[])], "Setting")
    assert "Ωд□".encode() in printed(figure, "svg")


def test_the_archive_has_the_tables_and_the_charts():
    archive = zipfile.ZipFile(io.BytesIO(print_archive(findings_from({0: [110, 130], 1: [100, 101]}), "sweep")))
    assert {"overview.tex", "table-times.tex", "chart-box.pdf", "chart-box.svg"} <= set(archive.namelist())
    assert r"Pvns 0 & 2 & 110.00 & 120.00" in archive.read("table-settings.tex").decode()
