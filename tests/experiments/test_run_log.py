import csv
import io
from dataclasses import replace

import pytest

from irp.experiments.running.records import FAILED, Job, uncounted
from irp.experiments.running.run_log import RunLog, records_csv
from irp.experiments.running.runner import resumed
from irp.formats import files
from irp.model import InputError, Parameters
from irp.model.parameters import DEFAULT_OPERATORS, PAPER_OPERATORS
from tests.experiments.fakes import FIRST_RUNS, record
from tests.formats.support import FIRST_MOVES
from tests.support import triangle

RECORDS = [
    record(label="Köln, north; A"),
    record(cost=12.25, parameters=Parameters(algorithm="ga", pm=1 / 3, time_limit=0.5, neighbourhoods=(), seed=2)),
    record(cost=None, parameters=Parameters(algorithm="exact"), status="infeasible", bound=float("inf"), reason="No."),
    record(label="=1+1 é", parameters=Parameters(population=50, neighbourhoods=("2-opt",), seed=3)),
]

THEN = Parameters(neighbourhoods=FIRST_MOVES)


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
    log.prepare()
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
    log.prepare()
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

    before, log = path.read_bytes(), RunLog(path)
    jobs = [Job(triangle(), run.parameters, run.instance) for run in RECORDS]
    assert [run.cost for run in resumed(jobs, log.records).values()] == [100, 12.25, None, 100]
    log.prepare()
    log.append(new := record(cost=5.125, label="Zoé", parameters=Parameters(seed=9)))
    assert path.read_bytes().startswith(before)
    assert RunLog(path).records[-1] == new
    added = path.read_bytes().decode(encoding).splitlines()[-1].split(delimiter)
    assert added[:2] == ["", "Zoé"] and ("5.125" if delimiter == "," else "5,125") in added


def test_a_cost_with_thousands_and_a_note_in_another_code_page_stay_as_they_were(path):
    header, line = records_csv([record(cost=51223.0)]).decode().splitlines()
    line = line.replace(",51223.0,", ',"51,223",', 1)
    before = f"{header},note\r\n{line},Проверено на складе\r\nMean,12\r\nby Ann".encode("cp1251")
    path.write_bytes(before)
    log = RunLog(path)
    log.prepare()
    log.append(RECORDS[1])
    assert [run.cost for run in RunLog(path).records] == [51223, 12.25]
    assert path.read_bytes().startswith(before + b"\n")


def test_what_is_saved_into_the_file_between_two_runs_is_kept(path):
    log = RunLog(path)
    log.prepare()
    path.write_bytes(edited := path.read_bytes().replace(b"fingerprint\n", b"fingerprint,mine\n"))
    log.append(RECORDS[1])
    assert path.read_bytes().startswith(edited) and len(RunLog(path).records) == 5


@pytest.mark.parametrize("content", [b"name,x,y\nMill,1,2\n", b"\x00\xff\xfe\r\x01", b"notes", b"\xef\xbb\xbfa"])
def test_another_kind_of_file_is_refused_and_left_alone(path, content):
    path.write_bytes(content)
    with pytest.raises(InputError, match="not a CSV file of runs"):
        RunLog(path)
    assert path.read_bytes() == content


def test_a_table_that_we_wrote_opens_whatever_its_size_or_its_names(path, monkeypatch):
    monkeypatch.setattr(files.check_length, "__defaults__", (100,))
    path.write_bytes(records_csv(runs := [record(label="bell\a"), record(label="#1"), record(label="Total")]))
    assert RunLog(path).records == runs


def test_a_damaged_row_is_named(path):
    path.write_bytes(path.read_bytes().replace(b",12.25,", b",cheap,"))
    with pytest.raises(InputError, match=r"Line 3 of runs.csv is not a run \(its cost must be a number, not 'cheap'\)"):
        RunLog(path)


def test_headings_in_capitals_are_ours_unless_they_stand_beside_ours(path):
    header, *lines = path.read_text(encoding="utf-8-sig").splitlines()
    header = header.title().replace(",Cost,", ",cost,")
    path.write_text("\n".join([f"{header},Cost", *(f"{line},dear" for line in lines), ""]), encoding="utf-8")
    log = RunLog(path)
    log.prepare()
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
        RunLog(tmp_path).prepare()


def test_a_failure_keeps_its_row_but_not_its_place_once_it_is_run_again(path):
    failures = [record(cost=None, status=FAILED, parameters=Parameters(seed=seed)) for seed in (1, 2)]
    path.write_bytes(before := records_csv(failures))
    RunLog(path).append(record())
    assert RunLog(path).records == [failures[1], record()]
    assert path.read_bytes().startswith(before)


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
    assert ma.resolved == THEN.replace(population=50, generations=5, vns_depth=None, threads=1, **PAPER_OPERATORS)
    assert (ga.parameters, ga.cost) == (THEN.replace(algorithm="ga", seed=2, **PAPER_OPERATORS), 95)
    assert exact.parameters == THEN.replace(algorithm="exact")
    path.write_bytes(FIRST_RUNS.read_bytes())
    RunLog(path).prepare()
    assert RunLog(path).records == old
    assert path.read_bytes().splitlines()[1:] == FIRST_RUNS.read_bytes().splitlines()[1:]
    RunLog(path).append(RECORDS[0])
    assert RunLog(path).records == [*old, RECORDS[0]]


def test_runs_of_the_first_release_are_not_pooled_with_todays():
    old = RunLog(FIRST_RUNS).records[0]
    job = Job(triangle(), old.parameters)
    assert (old.version, old.resolved.vns_depth) == ("", None)
    assert old.key != job.key
    assert old.version != job.version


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


def test_a_table_of_the_second_release_opens_but_does_not_count():
    ga, hair = stored = RunLog(FIRST_RUNS.with_name("runs-v2.csv")).records
    assert (ga.cost, ga.parameters.crossover, ga.parameters.vns_depth, ga.version[:6]) == (95, "ox", 3, "1.1.0+")
    assert (hair.cost, hair.parameters) == (70, THEN.replace(algorithm="hair", tabu_tenure=4, mip_nodes=0))
    jobs = [Job(triangle(), run.parameters) for run in stored]
    assert [job.key for job in jobs] == [run.key for run in stored]
    assert resumed(jobs, stored) == {}
    assert "2 runs of another version" in uncounted(jobs, [*stored, record()], "runs.csv")
    assert uncounted(jobs, [record()], "runs.csv") is None


def test_a_run_counts_only_while_the_code_of_an_own_operator_is_the_same():
    def job(source, file):
        names = {"__name__": "notebook"}
        exec(compile(source, file, "exec"), names)
        return Job(triangle(), Parameters(crossover=names["mix"]))

    source = "SHARE = 0.5\ndef coin(rng): return rng.random() < SHARE\ndef mix(a, b, rng): return a if coin(rng) else b"
    earlier = [replace(record(parameters=job(source, "one").parameters), version=job(source, "one").version)]
    assert list(resumed([job("\n" + source, "two")], earlier)) == [0]
    for old, new in (("0.5", "0.6"), ("<", ">"), ("return a", "return b")):
        assert resumed([job(source.replace(old, new), "one")], earlier) == {}
