"""Write the recorded results into the tables of docs/benchmarks.md: `python -m scripts.update_benchmark_doc`."""

import re
from pathlib import Path

from irp.catalogue.references import known_references
from irp.experiments.benchmark.paper_tables import paper_tables
from irp.experiments.benchmark.recorded_tables import PAPER_SUITES
from irp.experiments.benchmark.recordings import load_recordings, pooled
from irp.experiments.benchmark.rivals import contests, standings_table
from irp.experiments.table import Table

DOC = Path(__file__).parents[1] / "docs" / "benchmarks.md"
PLACE = re.compile(r"(<!-- table: (\S+) -->\n).*?(<!-- end -->)", re.DOTALL)


def tables() -> dict[str, Table]:
    recordings, references = load_recordings(), known_references()
    of_paper = paper_tables(pooled(recordings, *PAPER_SUITES))
    return {
        **{f"paper-{number}": table for number, table in enumerate(of_paper, 1)},
        "standings": standings_table(contests(recordings, references)),
    }


def updated(text: str) -> str:
    found = tables()
    return PLACE.sub(lambda place: f"{place[1]}{found[place[2]].markdown()}\n{place[3]}", text)


if __name__ == "__main__":
    DOC.write_text(updated(DOC.read_text(encoding="utf-8")), encoding="utf-8")
