"""The benchmark suites whose results come with IRP Lab. scripts/record_benchmarks.py runs them."""

from dataclasses import dataclass

from irp.model import Algorithm, Neighbourhood


@dataclass(frozen=True)
class Suite:
    name: str
    title: str
    folder: str  # within the folder of public files
    patterns: tuple[str, ...] = ()
    variants: tuple[str, ...] = ("",)  # the search options of each `irp bench` command
    threads: int = 1
    curves: bool = False  # whether the recording keeps each run's improvements over time

    def commands(self) -> list[list[str]]:
        """What follows `irp bench FOLDER` in each command."""
        matching = [word for pattern in self.patterns for word in ("--match", pattern)]
        threads = ["--threads", str(self.threads)] if self.threads > 1 else []
        return [[*matching, *options.split(), *threads] for options in self.variants]


def _without(off: Neighbourhood | None) -> str:
    moves = ",".join(move for move in Neighbourhood if move is not off)
    return "--generations 40" + (f" --neighbourhoods {moves}" if off else "")


def _turning(usual: str, *changes: str) -> tuple[str, ...]:
    return tuple(f"{usual} --runs 3 {change}" for change in ("", *changes))


_FROM_20 = ("*lowcost*n[2-5]?.dat",)
_PAPERS = ("--crossover ox", "--mutation swap", "--selection uniform", "--replacement family")

_SUITES = (
    Suite("ma-small", "MA on the small files, default parameters", "small"),
    Suite(
        "ma-large-low",
        "MA on the large low-cost files of 50 and 200 customers, 30 s each",
        "large",
        ("*low*n50.dat", "*low*n200.dat"),
        ("--time-limit 30",),
        2,
    ),
    Suite(
        "ma-large-100",
        "MA on the large low-cost files of 100 customers, 30 s each, three seeds",
        "large",
        ("*low*n100.dat",),
        ("--time-limit 30 --runs 3",),
        2,
    ),
    Suite("ma-large-high", "MA on the large high-cost files, 30 s each", "large", ("*high*",), ("--time-limit 30",), 2),
    Suite(
        "ma-dials",
        "MA at depth 0 on the small low-cost files of 20 customers or more, 400 generations",
        "small",
        _FROM_20,
        _turning(
            "--vns-depth 0 --generations 400",
            *("--pvns 0.01", "--pvns 0.5", "--population 6", "--pc 0", "--pm 0"),
            *(*_PAPERS, "--replacement crowding", " ".join(_PAPERS)),
        ),
    ),
    Suite(
        "ga-dials",
        "GA on the small low-cost files, 5 s each",
        "small",
        ("*lowcost*",),
        _turning("--algorithm ga --time-limit 5", "--pc 0", "--pm 0"),
    ),
    Suite(
        "ga-operators",
        "GA on the small low-cost files of 20 customers or more, 400 generations",
        "small",
        _FROM_20,
        _turning("--algorithm ga --generations 400", *_PAPERS, " ".join(_PAPERS)),
    ),
    Suite("ga-small", "GA on the small files, default parameters", "small", (), ("--algorithm ga",)),
    Suite(
        "ga-large-low",
        "GA on the large low-cost files, 5 s each",
        "large",
        ("*low*",),
        ("--algorithm ga --time-limit 5",),
    ),
    Suite("routes", "MA with the scope routes on the small files", "small", (), ("--scope routes",)),
    Suite(
        "neighbourhoods",
        "MA with each neighbourhood switched off in turn, 40 generations",
        "",
        ("small/*_H6/abs[345]n30.dat", "large/*[345]n100.dat"),
        tuple(map(_without, (None, *Neighbourhood))),
    ),
    Suite(
        "exact-easy",
        "Branch-and-cut on 3 periods up to 20 customers, and 6 periods up to 10",
        "small",
        ("*n5.dat", "*n10.dat", "*_H3/*n15.dat", "*_H3/*n20.dat"),
        ("--algorithm exact --time-limit 60",),
    ),
    Suite(
        "exact-hard",
        "Branch-and-cut on the first file of each other small set, 60 s each",
        "small",
        ("*_H3/abs1n25.dat", "*_H3/abs1n[345][05].dat", "*_H6/abs1n15.dat", "*_H6/abs1n[23][05].dat"),
        ("--algorithm exact --time-limit 60",),
    ),
    Suite(
        "rivals-small",
        "GA, MA, HAIR and branch-and-cut on the small low-cost files, 10 s each",
        "small",
        ("*lowcost*",),
        tuple(f"--algorithm {algorithm} --time-limit 10" for algorithm in Algorithm),
        curves=True,
    ),
    Suite(
        "rivals-large",
        "GA, MA, HAIR and branch-and-cut on the large low-cost files, 30 s each",
        "large",
        (),
        (
            *(f"--match *low* --algorithm {algorithm} --time-limit 30" for algorithm in ("ga", "ma", "hair")),
            "--match *low*n50.dat --match *low*n100.dat --algorithm exact --time-limit 30",
        ),
        curves=True,
    ),
    Suite(
        "hair-large-50",
        "HAIR on the large low-cost files of 50 customers, 120 s each",
        "large",
        ("*low*n50.dat",),
        ("--algorithm hair --time-limit 120",),
    ),
    Suite("ml-small", "MA on the small files, maximum-level", "small", (), ("--policy ml",)),
    Suite("dimacs-small", "MA on the small DIMACS files, 10 s each", "dimacs", ("S_abs1n*",), ("--time-limit 10",)),
    Suite("dimacs-large", "MA on the large DIMACS files, 60 s each", "dimacs", ("L_abs1n*",), ("--time-limit 60",), 2),
    Suite("dimacs-feasible", "MA on all the DIMACS files, 12 generations", "dimacs", (), ("--generations 12",)),
)

SUITES = {suite.name: suite for suite in _SUITES}
