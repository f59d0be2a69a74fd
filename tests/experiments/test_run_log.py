import csv
import io
from dataclasses import replace

import pytest

from irp.experiments.benchmark.set_tables import set_tables
from irp.experiments.running.records import FAILED, Job, mixed_versions
from irp.experiments.running.run_log import RunLog, records_csv
from irp.experiments.running.runner import resumed
from irp.model import InputError, Parameters
from irp.model.parameters import DEFAULT_OPERATORS, PAPER_OPERATORS
from irp.version import VERSION
from tests.experiments.fakes import FIRST_RUNS, record
from tests.support import triangle

RECORDS = [
    record(label="Köln, north; A"),
    record(cost=12.25, parameters=Parameters(algorithm="ga", pm=1 / 3, time_limit=0.5, neighbourhoods=(), seed=2)),
    record(cost=None, parameters=Parameters(algorithm="exact"), status="infeasible", bound=float("inf"), reason="No."),
    record(label="=1+1 é", parameters=Parameters(population=50, neighbourhoods=("2-opt",), seed=3)),
]


@pytest.fixture
def path(tmp_path):
    (tmp_path / "runs.csv").write_bytes(records_csv(RECORDS))
    return tmp_path / "runs.csv"


def rows(path):
    return list(csv.DictReader(io.StringIO(path.read_text(encoding="utf-8-sig"))))


def test_records_come_back_as_they_were_written(path):
    assert RunLog(path).records == RECORDS


def test_a_log_gains_the_mark_that_excel_needs_with_its_first_accent(tmp_path):
    log = RunLog(tmp_path / "runs.csv")
    log.prepare(())
    marked = []
    for run in (RECORDS[1], RECORDS[0], RECORDS[3]):
        log.append(run)
        marked.append(log.path.read_text(encoding="utf-8").count("\ufeff"))
    assert marked == [0, 1, 1]
    assert RunLog(log.path).records == log.records


def test_a_row_has_the_parameters_that_were_really_used(path):
    row = rows(path)[0]
    assert (row["instance"], row["seed"], row["cost"], row["seconds"]) == ("Köln, north; A", "1", "100.0", "2.0")
    assert (row["population"], row["generations"], row["crossover"]) == ("50", "200", DEFAULT_OPERATORS["crossover"])
    assert row["defaults"].startswith("population generations vns_depth crossover")


def test_a_spreadsheet_sees_no_formula_and_no_number_in_text(path):
    assert rows(path)[3]["instance"] == "'=1+1 é"
    numeric = replace(RECORDS[0], fingerprint="12345678901e2345")
    path.write_bytes(records_csv([numeric]))
    assert rows(path)[0]["fingerprint"] == "'12345678901e2345"
    assert RunLog(path).records == [numeric]


def test_a_file_cut_at_any_byte_keeps_its_whole_rows(path):
    data = path.read_bytes()
    for length in range(len(data)):
        path.write_bytes(data[:length])
        assert RunLog(path).records == RECORDS[: max(data[: length + 1].count(b"\n") - 1, 0)]


def test_a_new_row_does_not_join_a_torn_one(path):
    path.write_bytes(path.read_bytes()[:-30])
    log = RunLog(path)
    log.prepare(retried=())
    log.append(RECORDS[-1])
    assert path.read_bytes() == records_csv(RECORDS)


@pytest.mark.parametrize(
    ("encoding", "delimiter", "preamble"),
    [("utf-8-sig", ",", ""), ("cp1252", ";", ""), ("utf-16", "\t", ""), ("utf-8", ";", "sep=;\r\n")],
)
def test_a_file_saved_again_by_a_spreadsheet_resumes(path, encoding, delimiter, preamble):
    def shown(cell):
        try:
            return f"{float(cell):.9g}".replace(".", "." if delimiter == "," else ",")
        except ValueError:
            return cell

    table = [{"note": "mine"} | {column: shown(cell) for column, cell in row.items()} for row in rows(path)]
    text = io.StringIO()
    writer = csv.DictWriter(text, table[0], delimiter=delimiter)
    writer.writeheader()
    writer.writerows([*table, {}])
    path.write_bytes((preamble + text.getvalue()).encode(encoding))

    log = RunLog(path)
    jobs = [Job(triangle(), run.parameters, run.instance) for run in RECORDS]
    assert [run.cost for run in resumed(jobs, log.records).values()] == [100, 12.25, None, 100]
    log.prepare(retried=())
    log.append(record(cost=5.0, parameters=Parameters(seed=9)))
    assert [(row["note"], row["cost"]) for row in rows(path)[-2:]] == [("mine", "100.0"), ("", "5.0")]
    assert rows(path)[0]["instance"] == "Köln, north; A"


@pytest.mark.parametrize("content", [b"name,x,y\nMill,1,2\n", b"\x00\xff\xfe\r\x01", b"notes", b"\xef\xbb\xbfa"])
def test_another_kind_of_file_is_refused_and_left_alone(path, content):
    path.write_bytes(content)
    with pytest.raises(InputError, match="not a CSV file of runs"):
        RunLog(path)
    assert path.read_bytes() == content


def test_a_damaged_row_is_named(path):
    path.write_bytes(path.read_bytes().replace(b",12.25,", b",cheap,"))
    with pytest.raises(InputError, match=r"Line 3 of runs.csv is not a run \('cheap' is not a number\)"):
        RunLog(path)


def test_headings_in_capitals_are_ours_unless_they_stand_beside_ours(path):
    header, *lines = path.read_text(encoding="utf-8-sig").splitlines()
    header = header.title().replace(",Cost,", ",cost,")
    path.write_text("\n".join([f"{header},Cost", *(f"{line},dear" for line in lines), ""]), encoding="utf-8")
    log = RunLog(path)
    log.prepare(())
    assert log.records == RECORDS
    assert [row["Cost"] for row in rows(path)] == ["dear"] * len(RECORDS)


def test_spaces_around_cells_are_ignored(path):
    path.write_bytes(FIRST_RUNS.read_bytes().replace(b",ou,", b", ou ,").replace(b",policy,", b", policy ,"))
    assert RunLog(path).records == RunLog(FIRST_RUNS).records


def test_an_emptied_cell_is_not_taken_for_no_neighbourhoods(path):
    path.write_bytes(path.read_bytes().replace(b",2-opt,", b",,"))
    with pytest.raises(InputError, match=r"Line 5 .*its neighbourhoods are missing"):
        RunLog(path)


def test_a_folder_is_refused(tmp_path):
    with pytest.raises(InputError, match="Cannot write"):
        RunLog(tmp_path).prepare(retried=())


def test_only_a_failure_that_is_run_again_loses_its_row(path):
    failures = [record(cost=None, status=FAILED, parameters=Parameters(seed=seed)) for seed in (1, 2)]
    path.write_bytes(records_csv(failures))
    RunLog(path).prepare(retried={failures[0].key})
    assert RunLog(path).records == failures[1:]


def test_resuming_goes_by_content_and_parameters():
    earlier = [record(label="old name")]
    assert resumed([Job(triangle(), Parameters(population=50), "new name")], earlier)[0].instance == "new name"
    others = [Job(triangle(policy="ml"), Parameters()), Job(triangle(), Parameters(pvns=0.2))]
    assert resumed(others, earlier) == {}


def test_a_record_answers_one_of_two_equal_files():
    jobs = [Job(triangle(), Parameters(), name) for name in ("copy", "original")]
    assert list(resumed(jobs, [record(label="original")])) == [1]


def test_a_table_of_the_first_release_opens_with_what_it_really_used(path):
    ma, ga, exact = old = RunLog(FIRST_RUNS).records
    assert ma.resolved == Parameters(population=50, generations=5, vns_depth=None, threads=1, **PAPER_OPERATORS)
    assert (ga.parameters, ga.cost) == (Parameters(algorithm="ga", seed=2, **PAPER_OPERATORS), 95)
    assert exact.parameters == Parameters(algorithm="exact")
    path.write_bytes(FIRST_RUNS.read_bytes())
    RunLog(path).prepare(retried=())
    assert RunLog(path).records == old
    assert [row["vns_depth"] + row["crossover"] for row in rows(path)] == ["ox", "ox", ""]


def test_of_the_first_release_only_the_exact_method_resumes():
    old = RunLog(FIRST_RUNS).records
    assert list(resumed([Job(triangle(), run.parameters) for run in old], old)) == [2]


def test_runs_of_the_first_release_are_not_pooled_with_todays():
    old = RunLog(FIRST_RUNS).records[0]
    tables = set_tables([old, record(parameters=old.parameters)], {})
    assert [table.rows[0]["Mean cost"] for table in tables] == ["100.00", "70.00"]


def test_a_table_that_lost_one_setting_is_not_taken_for_an_old_one(path):
    path.write_bytes(path.read_bytes().replace(b",crossover,", b",other,", 1))
    with pytest.raises(InputError, match="no column 'crossover'"):
        RunLog(path)


def test_an_own_operator_is_kept_by_its_name(path):
    def mix(first, second, rng):
        return first

    mix.__name__ = '=1+1, "mix"; <b>'
    mine = record(parameters=Parameters(crossover=mix))
    path.write_bytes(records_csv([mine]))
    [found] = RunLog(path).records
    assert (found, found.parameters.crossover.function) == (mine, None)
    assert rows(path)[0]["crossover"] == 'own:=1+1, "mix"; <b>'


def test_a_table_of_the_second_release_opens_and_resumes():
    ga, hair = stored = RunLog(FIRST_RUNS.with_name("runs-v2.csv")).records
    assert (ga.cost, ga.parameters.crossover, ga.parameters.vns_depth, ga.version[:6]) == (95, "ox", 3, "1.1.0+")
    assert (hair.cost, hair.parameters) == (70, Parameters(algorithm="hair", tabu_tenure=4, mip_nodes=0))
    assert list(resumed([Job(triangle(), run.parameters) for run in stored], stored)) == [0, 1]


def test_only_a_table_of_several_versions_is_called_mixed():
    runs = [record(), record(), record(version="1.0.5+a"), record(version="0", status=FAILED)]
    assert mixed_versions(runs[:2], "runs.csv") is None
    assert mixed_versions(runs, "runs.csv").endswith(f"it has 2 runs of {VERSION} and 1 run of 1.0.5+a.")
