"""A run's settings in words, for legends and tables."""

from collections.abc import Sequence
from dataclasses import fields

from irp.experiments.sweeps.axes import TITLES, value_text
from irp.model import Algorithm, Neighbourhood, Parameters
from irp.model.errors import show

_VNS_SETTINGS = ("pvns", "neighbourhoods")
_EXACT_SETTINGS = ("algorithm", "time_limit")


def settings_in_use(parameters: Parameters) -> dict[str, str]:
    """Each setting that its algorithm reads, as text."""
    names = [field.name for field in fields(parameters)]
    if parameters.algorithm is Algorithm.EXACT:
        names = list(_EXACT_SETTINGS)
    elif parameters.algorithm is Algorithm.GA:
        names = [name for name in names if name not in _VNS_SETTINGS]
    texts = {name: value_text(getattr(parameters, name)) for name in names}
    return {name: "none" if text == "None" else text for name, text in texts.items()} | {
        "algorithm": algorithm_label(parameters.algorithm)
    }


def differing(settings: Sequence[dict[str, str]]) -> list[str]:
    """The names that have more than one value, among the runs that use them."""
    names = dict.fromkeys(name for run in settings for name in run)
    return [name for name in names if len({run[name] for run in settings if name in run}) > 1]


def setting_title(name: str) -> str:
    return TITLES.get(name) or name.replace("_", " ").capitalize()


def short_labels(runs: Sequence[Parameters]) -> list[str]:
    """The algorithm, and just enough unusual settings to tell the runs apart; numbered where none does."""
    settings, usual = [settings_in_use(parameters) for parameters in runs], settings_in_use(Parameters())

    def labels(names: Sequence[str]) -> list[str]:
        marks = [
            [f"{setting_title(n)} {run[n]}" for n in names if run.get(n, usual[n]) != usual[n]] for run in settings
        ]
        tails = [f" ({', '.join(words)})" if words else "" for words in marks]
        return [run["algorithm"] + tail for run, tail in zip(settings, tails, strict=True)]

    telling: list[str] = []
    for name in differing(settings):
        if len(set(labels([*telling, name]))) > len(set(labels(telling))):
            telling.append(name)
    final = labels(telling)
    return [label if final.count(label) == 1 else f"{label} #{number}" for number, label in enumerate(final, 1)]


def settings_label(parameters: Parameters) -> str:
    """The algorithm, and whatever else differs from the defaults: "MA, 5 s, without 2-opt"."""
    return f"{algorithm_label(parameters.algorithm)}, {changed_settings(parameters)}"


def changed_settings(parameters: Parameters) -> str:
    usual = Parameters(algorithm=parameters.algorithm, seed=parameters.seed)
    changed = [f.name for f in fields(usual) if getattr(usual, f.name) != getattr(parameters, f.name)]
    return ", ".join(_setting_words(parameters, name) for name in changed) or "default parameters"


def algorithm_label(algorithm: Algorithm) -> str:
    return "Exact" if algorithm is Algorithm.EXACT else algorithm.upper()


def _setting_words(parameters: Parameters, name: str) -> str:
    value = getattr(parameters, name)
    if name == "neighbourhoods":
        off = [move for move in Neighbourhood if move not in value]
        return f"only {' + '.join(value)}" if 0 < len(value) < len(off) else f"without {' + '.join(off)}"
    text = value if isinstance(value, str) else show(value)
    with_unit = {"time_limit": f"{text} s", "generations": f"{text} generations"}
    return with_unit.get(name, f"{name.replace('_', ' ')} {text}")
