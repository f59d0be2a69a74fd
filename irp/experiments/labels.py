"""A run's settings in words, for legends and tables."""

from collections.abc import Sequence

from irp.experiments.sweeps.axes import value_text
from irp.formats.runs.first_release import FIRST_VNS, by_first_search
from irp.model import Algorithm, Neighbourhood, Parameters, Scope
from irp.model.errors import show
from irp.model.operators import Operator, OwnOperator
from irp.model.parameters import DEFAULT_OPERATORS, SETTINGS
from irp.model.wording import counted, listed

_HAIR_PARTS = (
    "From HAIR's authors: the four moves, the tabu rule, the penalties, the two integer programs and the jump. "
    "Ours: how tours are shortened, which visits jump, and when it ends."
)


def settings_in_use(parameters: Parameters, *, stored: bool = False) -> dict[str, str]:
    """Each setting that its algorithm reads, as text.

    Say `stored` for the parameters of a result: there no VNS depth means the first release's VNS, not the default.
    """
    values = vars(parameters) | parameters.operators
    texts = {name: "none" if values[name] is None else value_text(values[name]) for name in parameters.names_in_use}
    if "vns_depth" in texts and parameters.vns_depth is None:
        texts["vns_depth"] = "as in the first release" if stored else "default"
    if "jump_after" in texts and parameters.jump_after is None:
        texts["jump_after"] = "default"
    return texts | {"algorithm": algorithm_label(parameters.algorithm)}


def unusual_settings(parameters: Parameters, *, stored: bool = False) -> dict[str, str]:
    """Those of the settings in use that are not the defaults. The default of an operator is that of the run's scope."""
    usual = settings_in_use(Parameters(algorithm=parameters.algorithm)) | Parameters(scope=parameters.scope).operators
    return {name: text for name, text in settings_in_use(parameters, stored=stored).items() if text != usual[name]}


def differing(settings: Sequence[dict[str, str]]) -> list[str]:
    """The names that have more than one value, among the runs that use them."""
    names = dict.fromkeys(name for run in settings for name in run)
    return [name for name in names if len({run[name] for run in settings if name in run}) > 1]


def setting_title(name: str) -> str:
    return SETTINGS[name].title


def setting_in_words(name: str, text: str) -> str:
    """Such as "Pvns 0.3" or "order crossover", from what `settings_in_use` gives."""
    if name in DEFAULT_OPERATORS:
        return _operator_words(getattr(Parameters().replace(**{name: text}), name))
    return text if name == "algorithm" else f"{setting_title(name)} {text}"


def short_labels(runs: Sequence[Parameters], *, stored: bool = False) -> list[str]:
    """The algorithm, and just enough unusual settings to tell the runs apart; numbered where none does."""
    settings = [settings_in_use(parameters, stored=stored) for parameters in runs]
    unusual = [unusual_settings(parameters, stored=stored) for parameters in runs]

    def labels(names: Sequence[str]) -> list[str]:
        marks = [[setting_in_words(name, run[name]) for name in names if name in run] for run in unusual]
        tails = [f" ({', '.join(words)})" if words else "" for words in marks]
        return [run["algorithm"] + tail for run, tail in zip(settings, tails, strict=True)]

    telling: list[str] = []
    for name in differing(settings):
        if len(set(labels([*telling, name]))) > len(set(labels(telling))):
            telling.append(name)
    final = labels(telling)
    return [label if final.count(label) == 1 else f"{label} #{number}" for number, label in enumerate(final, 1)]


def settings_label(parameters: Parameters, *, stored: bool = False) -> str:
    """The algorithm, and whatever else differs from the defaults: "MA, 5 s, without 2-opt"."""
    return f"{algorithm_label(parameters.algorithm)}, {changed_settings(parameters, stored=stored)}"


def changed_settings(parameters: Parameters, *, stored: bool = False) -> str:
    words = [_setting_words(parameters, name) for name in unusual_settings(parameters) if name != "seed"]
    if stored and by_first_search(parameters):
        words.append(FIRST_VNS if parameters.algorithm is Algorithm.MA else "the first release's search")
    return ", ".join(words) or "default parameters"


def algorithm_label(algorithm: Algorithm) -> str:
    return "Exact" if algorithm is Algorithm.EXACT else algorithm.upper()


def operators_in_words(parameters: Parameters) -> str:
    """Empty for an algorithm that has none."""
    return ", ".join(map(_operator_words, parameters.operators.values())) if parameters.algorithm.has_population else ""


def hair_settings_in_words(resolved: Parameters) -> list[str]:
    return [
        f"tabu tenure {resolved.tabu_tenure:,}",
        f"penalty after {resolved.penalty_after:,}",
        f"jump after {resolved.jump_after:,}" if resolved.jump_after else "no jumps",
        counted(resolved.mip_nodes, "MIP node") if resolved.mip_nodes else "no integer programs",
    ]


def paper_parts(parameters: Parameters) -> str:
    """Which parts of a run are the paper's and which are not, in a sentence each. Empty for the exact method."""
    if parameters.algorithm is Algorithm.EXACT:
        return ""
    if parameters.algorithm is Algorithm.HAIR:
        return _HAIR_PARTS
    full = parameters.scope is Scope.FULL
    theirs, ours = ([], ["the evolving schedule"]) if full else (["the fixed schedule"], [])
    for kind, operator in parameters.operators.items():
        extended = full and operator.is_papers and kind in ("crossover", "mutation")
        words = _operator_words(operator) + " (extended to carry the schedule)" * extended
        (theirs if operator.is_papers else ours).append(words)
    moves = parameters.neighbourhoods if parameters.algorithm is Algorithm.MA and parameters.pvns else ()
    if any(move.is_papers for move in moves):
        theirs.append("the VNS's swap move")
    if added := sum(not move.is_papers for move in moves):
        ours.append(counted(added, "other VNS move" if added < len(moves) else "VNS move"))
    if parameters.restart_after:
        ours.append("restarts")
    if moves:
        ours.append("the length of the VNS, which it does not state")
    sides = {"From the paper": theirs, "Not from the paper": ours}
    return " ".join(f"{side}: {listed(parts)}." for side, parts in sides.items() if parts)


def _operator_words(operator: Operator | OwnOperator) -> str:
    return operator.label[0].lower() + operator.label[1:]


def _setting_words(parameters: Parameters, name: str) -> str:
    value = getattr(parameters, name)
    if name == "neighbourhoods":
        off = [move for move in Neighbourhood if move not in value]
        return f"only {' + '.join(value)}" if 0 < len(value) < len(off) else f"without {' + '.join(off)}"
    text = value if isinstance(value, str) else show(value)
    phrases = {
        "time_limit": f"{text} s",
        "generations": f"{text} generations",
        "vns_depth": f"VNS depth {text}",
        "threads": f"{text} threads",
        "mip_nodes": f"{text} MIP nodes",
    }
    return phrases.get(name, f"{name.replace('_', ' ')} {text}")
