"""What each dial, operator and neighbourhood is worth: the recorded runs with that alone changed."""

from irp.algorithms.labels import settings_in_use
from irp.experiments.benchmark.recordings import recorded, suites
from irp.experiments.benchmark.set_tables import by_setting
from irp.experiments.columns import HITS, MEAN_GAP, NO_PLAN, SECONDS, Column, as_gap, tabulate
from irp.experiments.experiment import Experiment
from irp.experiments.running.records import Record
from irp.experiments.summary import Summary, cheapest, measured
from irp.experiments.sweeps.axes import Axis
from irp.experiments.table import Table
from irp.model.parameters import PAPER_OPERATORS, SETTINGS

DIAL_SUITES = ("ma-dials", "ga-dials", "ga-operators")
MOVES_SUITE = "neighbourhoods"
NOTHING = "Nothing"

_CHANGES = (
    Column("Change in cost", "From the run with all neighbourhoods.", MEAN_GAP.value, as_gap),
    Column("Dearer", "Files that it made dearer.", lambda each: each.count(lambda run: run.solved and run.gap > 0)),
    Column("Equal", "Files that it left as they were.", lambda each: each.count(lambda run: run.gap == 0)),
    Column("Cheaper", "Files that it made cheaper.", lambda each: each.count(lambda run: run.gap < 0)),
)


def dials(suite: str) -> list[Summary]:
    """Each setting, named by what differs from the first."""
    settings = by_setting(recorded(suite))
    usual, found = settings_in_use(settings[0].runs[0].record.parameters), []
    for setting in settings:
        in_use = settings_in_use(setting.runs[0].record.parameters)
        changes = {name: text for name, text in in_use.items() if text != usual[name] and name != "seed"}
        words = ", ".join(f"{SETTINGS[name].title} {text}" for name, text in changes.items()) or NOTHING
        found.append(Summary("The paper's four operators" if changes == PAPER_OPERATORS else words, setting.runs))
    return found


def dial_table(suite: str) -> Table:
    return tabulate(suites()[suite].title, "Changed", dials(suite), (MEAN_GAP, HITS, NO_PLAN, SECONDS))


def recorded_sweep() -> tuple[str, Experiment, list[Record]]:
    """What Pvns alone did in the first of the suites: its title, its settings and its runs."""
    suite = suites()[DIAL_SUITES[0]]
    usual = suite.records[0].parameters
    axis = Axis("pvns", tuple(sorted({record.parameters.pvns for record in suite.records})))
    settings = {f"{axis.title} {value:g}": usual.replace(pvns=value) for value in axis.values}
    experiment = Experiment(instances=(), settings=settings, runs=1, axes=(axis,))
    return suite.title, experiment, [record for record in suite.records if experiment.label_of(record)]


def moves() -> list[Summary]:
    """Named by the neighbourhood that is off. Gaps are from the run that has them all."""
    records, found = suites()[MOVES_SUITE].records, []
    recorded_moves = max((record.parameters.neighbourhoods for record in records), key=len)
    with_all = cheapest(record for record in records if record.parameters.neighbourhoods == recorded_moves)
    for setting in by_setting(measured(records, with_all)):
        off = [move.label for move in recorded_moves if move not in setting.runs[0].record.parameters.neighbourhoods]
        found.append(Summary(" + ".join(off) or NOTHING, setting.runs))
    return found


def move_table() -> Table:
    note = (
        "Each run is compared with the run that has all neighbourhoods, on the same file. "
        "Where about as many come out cheaper as dearer, the change may be the luck of the seed."
    )
    return tabulate(suites()[MOVES_SUITE].title, "Switched off", moves(), (*_CHANGES, NO_PLAN, SECONDS), note)
