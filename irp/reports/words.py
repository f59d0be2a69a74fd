"""An instance and a sweep in a line each, for the page and the report alike."""

from collections import defaultdict

from irp.algorithms.labels import (
    effort_as_time,
    follows_the_paper,
    paper_parts,
    settings_in_use,
    settings_label,
    unusual_settings,
)
from irp.charts.figure import amount
from irp.experiments.experiment import Experiment
from irp.experiments.sweeps.named import LIMITS
from irp.experiments.sweeps.sweep import Sweep
from irp.model import ClosingStock, Cost, Instance
from irp.model.headline import headline
from irp.model.labels import with_unit
from irp.model.units import negligible
from irp.model.wording import counted


def duration(seconds: float) -> str:
    return f"{seconds:,.{2 if seconds < 10 else 1}f} s"


def price_words(instance: Instance, cost: Cost) -> str:
    """Such as "812.50 €", or "640.00 € + 172.50 € assumed holding"."""
    return f"{instance.units.money(headline(instance, cost).cost)} {assumed_words(instance, cost)}".strip()


def assumed_words(instance: Instance, cost: Cost) -> str:
    """What follows the headline, if anything does."""
    assumed = instance.units.money(headline(instance, cost).assumed)
    return f"+ {assumed} assumed holding" if instance.holding_assumed else ""


def ending_words(instance: Instance) -> str:
    """To follow "closing stock"."""
    if instance.cover is None:
        return instance.closing_stock.label
    return f"to cover {instance.cover:g} period{'s' * (instance.cover != 1)}"


def instance_size(instance: Instance) -> str:
    sizes = {"customer": instance.size, "period": instance.periods, "vehicle": instance.vehicles}
    return " · ".join(counted(count, thing) for thing, count in sizes.items())


def describe_instance(instance: Instance) -> str:
    capacity = with_unit(amount(instance.capacity), instance.units.quantity)
    fleet = f": {instance.fleet_words}" if instance.fleet else f" of capacity {capacity}"
    return " · ".join(
        [
            instance_size(instance) + fleet,
            instance.policy.label.lower(),
            f"starting stock {'charged' if instance.initial_holding else 'not charged'}",
            f"{kind_of_distances(instance)}distances {'rounded' if instance.round_distances else 'not rounded'}",
            *([f"closing stock {ending_words(instance)}"] * (instance.closing_stock is not ClosingStock.NONE)),
        ]
    )


def kind_of_distances(instance: Instance) -> str:
    """To stand before "distances". Straight lines go without saying."""
    return "" if instance.distance_matrix is None else "road " if instance.road_shapes else "its own "


def describe_sweep(sweep: Sweep) -> str:
    """Where it runs, and the fixed settings that are not the defaults."""
    first, others = sweep.instances[0], len(sweep.instances) - 1
    where = f"{first.name} ({first.policy.upper()}, {first.vehicles} vehicle{'s' * (first.vehicles > 1)})"
    fixed = settings_in_use(sweep.base)
    hidden = ("algorithm", "generations", "time_limit", "effort", *(axis.name for axis in sweep.axes))
    unusual = [f", {words}" for name, words in unusual_settings(sweep.base).items() if name not in hidden]
    limits = [f"{fixed['generations']} generations"] if sweep.base.generations is not None else []
    limits += [f"{fixed['time_limit']} s"] if sweep.base.time_limit else []
    limits += [f"an effort of {fixed['effort']}"] if sweep.base.effort else []
    end = " or ".join(limits) + (", whichever comes first" if len(limits) > 1 else "") or "the paper's generations"
    who = sweep.subject if sweep.named else fixed["algorithm"]
    end += ", unless a setting has a limit of its own" * any(dict(each.changes).keys() & LIMITS for each in sweep.named)
    words = f"{who} on {where}{f' and {others} more' * bool(others)}{''.join(unusual)}, for {end}."
    return f"{words} {effort_as_time(list(sweep.settings.values()))}".strip()


def describe_named(experiment: Experiment) -> list[str]:
    """What each name stands for. The labels of a grid say that themselves."""
    settings = {} if experiment.axes else experiment.settings
    return [f"{name}: {settings_label(parameters)}." for name, parameters in settings.items()]


def paper_credits(experiment: Experiment) -> list[str]:
    """Which parts are the paper's, for the settings that raise that question."""
    labels = defaultdict(list)
    for label, parameters in experiment.settings.items():
        if follows_the_paper(parameters):
            labels[paper_parts(parameters)].append(label)
    more = {parts: f" and {len(names) - 1:,} more" * (len(names) > 1) for parts, names in labels.items()}
    return [f"{names[0]}{more[parts]}. {parts}" for parts, names in labels.items()]


def gap(cost: float, reference: float, rounding: float | None = None) -> str:
    """How far a cost lies above a reference, in per cent. A gap too small to show is not called 0."""
    if abs(cost - reference) < (rounding or negligible(reference)):
        return "0.00%"
    if not reference:
        return "∞"
    percent = 100 * (cost / reference - 1)
    return f"{percent:,.2f}%" if abs(percent) >= 0.01 else f"{percent:.4f}%"
