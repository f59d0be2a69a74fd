"""Invented results on the public sets, for testing tables and pages without the files and without running."""

import csv
from dataclasses import replace

from irp.catalogue.paper import LARGE_SETS, SMALL_SETS
from irp.catalogue.public_sets import PUBLIC_SETS, Family, PublicSet
from irp.catalogue.references import known_references
from irp.experiments.benchmark.recordings import Recording
from irp.experiments.benchmark.suites import SUITES
from irp.model import Algorithm, Neighbourhood, Parameters, Policy
from irp.model.parameters import PAPER_OPERATORS
from tests.experiments.fakes import record

MOST_MOVES = tuple(move for move in Neighbourhood if move is not Neighbourhood.GROUP)


def public_records(known, cost, *, parameters=None, **outcome):
    """A run on each file of a public set, without the files themselves. `cost` is a number, or a gap as "1%"."""
    with PUBLIC_SETS.open(encoding="utf-8") as file:
        members = [row[0] for row in csv.reader(file) if row[1:] == list(map(str, known))]
    references = known_references()
    return [
        replace(
            record(
                cost=references[key].cost * (1 + float(cost[:-1]) / 100) if isinstance(cost, str) else cost,
                parameters=parameters,
                **outcome,
            ),
            instance=f"{'L_' if known.family is Family.DIMACS_LARGE else ''}file {number}",
            fingerprint=key,
            customers=known.customers,
            policy=known.policy,
        )
        for number, key in enumerate(members)
        if key in references or not isinstance(cost, str)
    ]


def recording(name, records):
    return Recording(SUITES[name], records, [f"irp bench {name}"], "an abacus", "2000-01-02")


def invented_recordings():
    """Every suite, with results that no real run made."""
    small = [row.public_set for row in SMALL_SETS]
    large = [row.public_set for row in LARGE_SETS]
    ga, exact, timed = Parameters(algorithm="ga"), Parameters(algorithm="exact"), Parameters(time_limit=30)

    rivals = [timed.replace(algorithm=algorithm) for algorithm in Algorithm]

    def runs(sets, cost, parameters=None, **outcome):
        return [run for known in sets for run in public_records(known, cost, parameters=parameters, **outcome)]

    def turning(usual, *gaps_and_changes):
        return [run for gap, change in gaps_and_changes for run in runs(small[:2], f"{gap}%", usual.replace(**change))]

    records = {
        "ma-small": runs(small, "0%"),
        "ma-large-low": runs(large[::2], 15000.0, timed),
        "ma-large-100": runs(large[1:2], 15000.0, timed),
        "ma-large-high": runs([known._replace(holding="high") for known in large], "-2%", timed),
        "ma-dials": turning(Parameters(vns_depth=0), (0.5, {}), (3, {"pvns": 0.01}), (1, {"pvns": 0.5})),
        "ga-dials": turning(ga, (2, {}), (9, {"pc": 0}), (2.5, {"pm": 0})),
        "ga-operators": turning(ga, (2, {}), (4, {"crossover": "ox"}), (18, PAPER_OPERATORS)),
        "ga-small": runs(small, "10%", ga),
        "ga-large-low": runs(large, 30000.0, ga),
        "routes": runs(small, "40%", Parameters(scope="routes")),
        "neighbourhoods": runs(small[:1], "0%") + runs(small[:1], "3%", Parameters(neighbourhoods=MOST_MOVES)),
        "exact-easy": runs(small[:2], "0%", exact, status="optimal"),
        "exact-hard": runs(small[-1:], "0%", exact, bound=5000.0),
        "rivals-small": [run for each in rivals for run in runs(small[:2], "1%", each)],
        "rivals-large": [run for each in rivals for run in runs(large[:1], 16000.0, each)],
        "hair-large-50": runs(large[:1], 15500.0, Parameters(algorithm="hair", time_limit=120)),
        "ml-small": runs([small[0]._replace(policy=Policy.ML)], "0%"),
        "dimacs-small": runs([PublicSet(Family.DIMACS_SMALL, Policy.ML, "", 3, 0, 2)], "0.5%"),
        "dimacs-large": runs([PublicSet(Family.DIMACS_LARGE, Policy.ML, "", 6, 50, 0)], "3%"),
        "dimacs-feasible": runs([PublicSet(Family.DIMACS_SMALL, Policy.ML, "", 6, 0, 5)], "9%"),
    }
    return {name: recording(name, found) for name, found in records.items()}
