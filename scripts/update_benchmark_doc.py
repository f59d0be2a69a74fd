"""Write the recorded results into the tables of docs/benchmarks.md: `python -m scripts.update_benchmark_doc`."""

import re
from pathlib import Path

from irp.experiments.benchmark.paper_tables import paper_tables
from irp.experiments.benchmark.recordings import LARGE_SUITES, recorded
from irp.experiments.benchmark.rivals import contests, standings_table

DOC = Path(__file__).parents[1] / "docs" / "benchmarks.md"
PLACE = re.compile(r"(<!-- table: (\S+) -->\n).*?(<!-- end -->)", re.DOTALL)


def updated(text: str) -> str:
    tables = {"paper-2": paper_tables(recorded(*LARGE_SUITES))[0], "standings": standings_table(contests())}
    return PLACE.sub(lambda place: f"{place[1]}{tables[place[2]].markdown()}\n{place[3]}", text)


if __name__ == "__main__":
    DOC.write_text(updated(DOC.read_text(encoding="utf-8")), encoding="utf-8")
