"""One piece of work of every kind."""

from dataclasses import replace
from pathlib import Path

from irp.experiments.experiment import Experiment
from irp.experiments.simulations.study import Study
from irp.experiments.sweeps.axes import parse_axis
from irp.experiments.sweeps.sweep import Sweep
from irp.keeping.experiments import KeptBenchmark, KeptSweep
from irp.keeping.inputs import KeptFile, KeptInstance, Purpose
from irp.keeping.plans import KeptPlan
from irp.keeping.searches import KeptRace, KeptRun
from irp.keeping.simulations import KeptGame, KeptSimulations, KeptStudy, Setting
from irp.keeping.tuning import KeptTuning
from irp.model import Parameters
from irp.model.generator import Recipe, generate
from irp.model.locks import Locks
from irp.planning import draft as planning
from irp.simulation.game import with_another_day
from irp.simulation.record import Simulation
from irp.simulation.scenario import Scenario, Strategy
from irp.simulation.simulator import run_to_the_end
from irp.solving import solve
from irp.ui.instances.draft import Draft
from tests.classroom.support import GOOD, new_room
from tests.experiments.tuning.support import bowl, costs, new_study, played
from tests.formats.support import FIRST_MOVES
from tests.support import triangle

FIXTURES = Path(__file__).parent / "fixtures"
KEY = "0123456789abcdef" * 2  # of the visitor in the database's fixture
RECIPE = Recipe(customers=4, periods=2, seed=3, layout="ring")
SHORT = Parameters(generations=2, population=4)
NAME = '../Our "shops": é'


def every_kind():
    own = triangle(name=NAME)
    ga, ma = (solve(own, SHORT, algorithm=algorithm) for algorithm in ("ga", "ma"))
    sweep = Sweep(instances=(own,), axes=(parse_axis("neighbourhoods=all,swap+2-opt"),), runs=2, base=SHORT)
    benchmark = Experiment(instances=(own,), names=("own",), settings={"MA": SHORT}, runs=3)
    table = KeptFile("sales.csv", b"id,1,2\n1,5,50\n2,0,7\n", Purpose.DEMAND)
    setting = Setting(own, Scenario(days=2, transshipment=True), table)
    days = tuple(run_to_the_end(own, setting.scenario_of(each), setting.history) for each in list(Strategy)[:2])
    game = with_another_day(Simulation(own, setting.scenario.resolved(own), own_demand=True), [1], setting.history)
    study = Study(instances=(own,), scenario=Scenario(days=2), runs=2)
    draft = Draft.of(triangle(name="Draft")).with_node_at(1, None, 2)
    by_hand = planning.Draft.of_tours(own, [[[2, 1]], [], []])
    (room := new_room(own)).student("Ada", GOOD)
    return [
        KeptInstance(own),
        KeptInstance(generate(RECIPE), RECIPE),
        draft.kept_with(triangle()),
        KeptFile("list.csv", b"\xff;x", Purpose.INSTANCE, {"assuming": True}, ("km.csv", b"0")),
        KeptRun(ma),
        KeptRun(solve(own, algorithm="exact")),
        KeptRace((ga, ma)),
        KeptSweep(sweep, tuple(job.perform()[0] for job in sweep.jobs()[:3])),
        KeptBenchmark(benchmark, (benchmark.jobs()[0].perform()[0],)),
        KeptSimulations(setting, days),
        KeptStudy(study, tuple(job.perform()[0] for job in study.jobs()[:5])),
        KeptGame(setting, game),
        KeptPlan(replace(by_hand, typed={(0, 1): 2.5}, locks=Locks(frozenset({(0, 2)}), frozenset({(1, 1)})))),
        room.kept,
        KeptTuning(played(new_study(6, count=3), costs(bowl), runs=50), Recipe(customers=5, periods=2)),
    ]


def contents(shelf):
    return [shelf.read(item.id) for item in shelf.items()]


def check_the_fixtures_work(shelf):
    """What `every_kind` gave when the fixtures were made."""
    own, generated, draft, file, run, proof, race, sweep, benchmark, days, study, game = contents(shelf)
    assert (own.instance, generated.instance, generated.recipe) == (triangle(name=NAME), generate(RECIPE), RECIPE)
    assert [row["x"] for row in Draft.of_kept(draft).rows] == [0, None, 3]
    assert (file.data, file.choices, file.distances) == (b"\xff;x", {"assuming": True}, ("km.csv", b"0"))
    assert (run.result.generations, len(run.result.history), proof.result.status) == (2, 3, "optimal")
    assert [racer.algorithm for racer in race.race.racers] == ["ga", "ma"]
    assert ([*map(" ".join, sweep.experiment.axes[0].values)], len(sweep.records)) == ([FIRST_MOVES, "swap 2-opt"], 3)
    assert (len(benchmark.records), benchmark.total, len(study.records), study.experiment.runs) == (1, 3, 5, 2)
    assert [len(each.days) for each in (*days.simulations, game.game)] == [2, 2, 1]
    assert game.setting.history.tolist() == [[0, 5, 0], [0, 50, 7]]
    assert game.game.days[0].delivered.tolist() == [0, 20, 0]
    items = shelf.items()
    assert [item.name for item in items if item.pinned] == ["Renamed"]
    assert [item.kind for item in items if not item.ended] == ["sweep"]
