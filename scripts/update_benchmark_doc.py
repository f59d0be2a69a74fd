"""Write the recorded results into the tables of docs/benchmarks.md: `python -m scripts.update_benchmark_doc`."""

import re
import shlex
from pathlib import Path

from irp.catalogue.references import known_references
from irp.experiments.benchmark.paper_tables import paper_tables
from irp.experiments.benchmark.recorded_tables import PAPER_SUITES, suite_table
from irp.experiments.benchmark.recordings import Recording, load_recordings, pooled
from irp.experiments.benchmark.rivals import contests, published_tables, standings_table
from irp.experiments.benchmark.scores import score
from irp.experiments.table import Table, duration, percent

DOC = Path(__file__).parents[1] / "docs" / "benchmarks.md"
PLACE = re.compile(r"(<!-- table: (\S+) -->\n).*?(<!-- end -->)", re.DOTALL)


def tables() -> dict[str, Table]:
    recordings, references = load_recordings(), known_references()
    of_paper = paper_tables(pooled(recordings, *PAPER_SUITES))
    return {
        "suites": Table("All the runs", list(map(suite_row, recordings.values())), text_columns=["Arguments"]),
        **{f"paper-{number}": table for number, table in enumerate(of_paper, 1)},
        "standings": standings_table(contests(recordings, references)),
        **{f"published-{number}": table for number, table in enumerate(published_tables(recordings), 1)},
        **{name: suite_table(recording, references) for name, recording in recordings.items()},
    }


def suite_row(recording: Recording) -> dict[str, str]:
    suite, result = recording.suite, score(recording.records, known_references())
    arguments = " ".join([f"$IRP_BENCHMARKS/{suite.folder}".rstrip("/"), shlex.join(suite.commands()[0])]).strip()
    row = {"Runs": suite.title, "Arguments": f"`{arguments}`"}
    if len(suite.variants) == 1 and result.compared == result.runs - result.infeasible:
        hits = f"{result.hits}/{result.compared}"
        row |= {"Mean gap": percent(result.gap), "Hits": hits, "Seconds": duration(result.seconds)}
    return row


def updated(text: str) -> str:
    found = tables()
    return PLACE.sub(lambda place: f"{place[1]}{found[place[2]].markdown()}\n{place[3]}", text)


if __name__ == "__main__":
    DOC.write_text(updated(DOC.read_text(encoding="utf-8")), encoding="utf-8")
