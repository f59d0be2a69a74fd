"""A run's settings in words, for legends, captions and tables."""

from collections.abc import Iterable, Sequence
from typing import Any

from irp.algorithms import method_of
from irp.model import Parameters
from irp.model.parameters import BUDGET, SETTINGS
from irp.model.settings import written


def settings_in_use(parameters: Parameters) -> dict[str, str]:
    """Each setting that its algorithm reads, as text."""
    texts = {name: "not set" if value is None else written(value) for name, value in _values(parameters).items()}
    return texts | {"algorithm": parameters.algorithm.label}


def unusual_settings(parameters: Parameters) -> dict[str, str]:
    """Those in use that are not the defaults, each as a phrase. The default of an operator is that of the scope."""
    usual = vars(Parameters(algorithm=parameters.algorithm)) | Parameters(scope=parameters.scope).operators
    return {name: SETTINGS[name].in_words(value) for name, value in _values(parameters).items() if value != usual[name]}


def _values(parameters: Parameters) -> dict[str, Any]:
    return {name: parameters.operators.get(name, value) for name, value in parameters.in_use.items()}


def differing(settings: Sequence[dict[str, str]]) -> list[str]:
    """The names that have more than one value, among the runs that use them."""
    names = dict.fromkeys(name for run in settings for name in run)
    return [name for name in names if len({run[name] for run in settings if name in run}) > 1]


def differences(parameters: Parameters, others: Sequence[Parameters]) -> dict[str, str]:
    """Its own values, each as a phrase, of the settings in which it differs from any of the others."""
    values = _values(parameters)
    names = differing([settings_in_use(run) for run in (parameters, *others)])
    return {name: SETTINGS[name].in_words(values[name]) for name in names if name in values}


def short_labels(runs: Sequence[Parameters]) -> list[str]:
    """The algorithm, and just enough unusual settings to tell the runs apart; numbered where none does."""
    unusual = [unusual_settings(parameters) for parameters in runs]

    def labels(names: Sequence[str]) -> list[str]:
        marks = [[run[name] for name in names if name in run] for run in unusual]
        tails = [f" ({', '.join(words)})" if words else "" for words in marks]
        return [parameters.algorithm.label + tail for parameters, tail in zip(runs, tails, strict=True)]

    telling: list[str] = []
    for name in differing([settings_in_use(parameters) for parameters in runs]):
        if len(set(labels([*telling, name]))) > len(set(labels(telling))):
            telling.append(name)
    final = labels(telling)
    return [label if final.count(label) == 1 else f"{label} #{number}" for number, label in enumerate(final, 1)]


def settings_label(parameters: Parameters) -> str:
    """The algorithm, and whatever else differs from the defaults: "MA, time limit 5 s, 2 threads"."""
    return f"{parameters.algorithm.label}, {unusual_in_words(parameters)}"


def unusual_in_words(parameters: Parameters) -> str:
    words = [phrase for name, phrase in unusual_settings(parameters).items() if name != "seed"]
    return ", ".join(words) or "default parameters"


def describe_settings(resolved: Parameters) -> str:
    """The algorithm, its dials, whatever else is unusual, and its budget."""
    values, unusual = _values(resolved), unusual_settings(resolved)
    others = [name for name in values if name not in (*BUDGET, "threads") and (name in unusual or name == "vns_depth")]
    budget = [name for name in BUDGET if values.get(name) is not None]
    names = dict.fromkeys(["algorithm", *method_of(resolved).dials, *others, *budget])
    return " · ".join(SETTINGS[name].in_words(values[name]) for name in names)


def effort_as_time(runs: Iterable[Parameters]) -> str:
    """What those of the runs get that were given an effort and count none. Empty if there are no such runs."""
    timed = {run.algorithm: run.most_seconds for run in runs if run.effort and not run.algorithm.counts_effort}
    return " ".join(
        f"{'The exact method' if algorithm.proves else algorithm.label} counts no effort, so it gets {seconds:g} s, "
        "and its result depends on the machine."
        for algorithm, seconds in timed.items()
    )


def operators_in_words(parameters: Parameters) -> str:
    """Empty for an algorithm that has none."""
    used = (name for name in parameters.operators if name in parameters.in_use)
    return ", ".join(SETTINGS[name].in_words(parameters.operators[name]) for name in used)


def paper_parts(parameters: Parameters) -> str:
    """Which parts of a run are the paper's and which are not."""
    return method_of(parameters).credit(parameters)


def follows_the_paper(parameters: Parameters) -> bool:
    """Whoever chooses one of the paper's operators wants to know what else is the paper's."""
    return any(operator.is_papers for name, operator in parameters.operators.items() if name in parameters.in_use)
