import numpy as np
import pytest

import irp
from irp.version import VERSION
from tests.experiments.fakes import FIRST_RUNS
from tests.support import triangle

pytestmark = pytest.mark.slow

SHORT = {"population": 6, "generations": 3, "workers": 1}


def test_each_row_is_the_run_that_solve_makes():
    instance, heard = irp.load_sample("market-towns"), []
    vary = {"pvns": np.array([0, 0.5]), "crossover": ["ox"]}
    table = irp.sweep(instance, vary, runs=2, on_progress=lambda *news: heard.append(news), **SHORT)
    columns = "instance pvns crossover seed status cost gap seconds seconds_to_best generations_run reason version"
    assert list(table) == columns.split()
    assert list(zip(table.seed, table.pvns, strict=True)) == [(1, 0), (1, 0.5), (2, 0), (2, 0.5)]
    for row in table.itertuples():
        alone = irp.solve(instance, population=6, generations=3, pvns=row.pvns, crossover=row.crossover, seed=row.seed)
        assert row.cost == pytest.approx(alone.cost.total)
        assert row.gap == pytest.approx(100 * (row.cost / 5145.55 - 1), abs=1e-3)
    assert (heard[-1], set(table.version)) == (("runs", 4, 4), {VERSION})


def test_failures_and_runs_without_a_plan_are_rows_without_a_cost():
    def broken(instance, tours, rng):
        raise ZeroDivisionError("mine")

    with pytest.warns(
        irp.InputWarning,
        match=r"1 run failed\. The first was Mutation own:broken on Triangle \(1\), seed 1: ZeroDiv.*: mine",
    ):
        table = irp.sweep([triangle(), triangle(capacity=1)], {"mutation": [broken, "swap"]}, runs=1, pm=1, **SHORT)
    assert list(table.mutation[:2]) == ["own:broken", "swap"]
    assert list(table.status) == ["failed", "feasible", "infeasible", "infeasible"]
    assert list(table.cost.isna()) == list(table.gap.isna()) == [True, False, True, True]


def test_a_table_of_another_version_is_kept_but_not_counted(tmp_path):
    (path := tmp_path / "runs.csv").write_bytes(FIRST_RUNS.read_bytes())
    for _ in range(2):
        with pytest.warns(irp.InputWarning, match="has 3 runs of another version"):
            assert len(irp.sweep(triangle(), {"pc": [0.5]}, runs=1, csv=path, **SHORT)) == 1


@pytest.mark.parametrize(
    ("instances", "vary", "cause"),
    [
        ("market-towns", {"pc": [0]}, "An Instance is needed, not a str: load_sample"),
        (triangle(), {"algorithm": ["ga", "ma"]}, "give named settings such as ga"),
        (triangle(), "pc=0,1", "a list of values for each name"),
        (triangle(), {"pc": 0.5}, "a list of values for each name"),
        (triangle(), {"crossover": "ox"}, "a list of values for each name"),
        (triangle(), {"colour": [1]}, "but not 'colour'"),
        (triangle(), {"pc": [2]}, "Pc must be between 0 and 1"),
    ],
)
def test_a_bad_question_is_refused(instances, vary, cause):
    with pytest.raises(irp.InputError, match=cause):
        irp.sweep(instances, vary)


def test_an_operator_of_ones_own_is_compared_tested_drawn_and_printed(tmp_path):
    def idle(instance, tours, rng):
        return tours

    family = [irp.generate(customers=15, seed=seed) for seed in range(6)]
    named = {"Idle": {"algorithm": "ga", "mutation": idle, "pc": 0}, "Ours": irp.Parameters(pvns=1), "Theirs": "paper"}
    found = irp.compare(family, named, runs=2, csv=tmp_path / "runs.csv", **SHORT)
    means = found.runs.groupby(["instance", "setting"]).gap.mean().unstack()[list(named)]
    assert found.tables["instances"][list(named)].to_numpy() == pytest.approx(means.to_numpy())
    assert (found.best, found.saving("Ours", "Idle").gain, found.saving("Idle", "Ours").gain) == ("Ours", True, False)
    assert "Taking the 6 instances as a sample" in found.conclusion
    assert found.tables["savings"].set_index("Against").loc["Idle", ["Low", "High", "p"]].dtypes.tolist() == [float] * 3
    assert [box.name for box in found.charts["box"].data] == list(named)
    assert {"table-savings.tex", "chart-box.pdf"} <= {path.name for path in found.save_latex(tmp_path / "thesis")}
    with pytest.raises(irp.InputError, match="they are Idle, Ours and Theirs"):
        found.saving("Ours", "Nobody's")

    again = irp.load_comparison(tmp_path / "runs.csv").tables["settings"]
    assert sorted(again["Mean gap"]) == pytest.approx(sorted(found.tables["settings"]["Mean gap"]))
