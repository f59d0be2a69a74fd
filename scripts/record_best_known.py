"""Search each sample under both policies, and record what beats the best known plan.

    python -m scripts.record_best_known [--seconds 20] [--seeds 3] [--exact-seconds 300] [SAMPLE ...]

The costs go to sample_instances/best_known.csv and their plans to best_plans.jsonl, where a test prices them again.
"""

import argparse
import csv
import json
from dataclasses import dataclass

from irp.catalogue import sample, samples
from irp.catalogue.references import BEST_PLANS, SAMPLE_REFERENCES, read_references
from irp.model import Algorithm, History, Instance, Parameters, Plan, Policy, Result, Status, evaluate
from irp.solving import conclude, snapshots, solve

LARGEST_TO_PROVE = 600  # customers * periods * vehicles; beyond this the exact method is not tried


@dataclass(frozen=True)
class Record:
    name: str
    cost: float
    proven: bool
    source: str
    plan: Plan


def read_records() -> dict[str, Record]:
    """By fingerprint."""
    references = dict(read_references(SAMPLE_REFERENCES))
    lines = BEST_PLANS.read_text(encoding="utf-8").splitlines() if BEST_PLANS.exists() else []
    return {
        row["fingerprint"]: Record(row["name"], plan=Plan.of(row["plan"]), **vars(references[row["fingerprint"]]))
        for row in map(json.loads, lines)
    }


def write_records(records: dict[str, Record]) -> None:
    with SAMPLE_REFERENCES.open("w", encoding="utf-8", newline="") as costs, BEST_PLANS.open("w") as plans:
        table = csv.writer(costs, lineterminator="\n")
        table.writerow(["fingerprint", "name", "cost", "proven", "source"])
        for fingerprint, record in sorted(records.items(), key=lambda item: item[1].name):
            table.writerow([fingerprint, record.name, f"{record.cost:.2f}", str(record.proven).lower(), record.source])
            row = {"fingerprint": fingerprint, "name": record.name, "plan": record.plan.periods}
            print(json.dumps(row, separators=(",", ":")).replace(".0]", "]"), file=plans)


def variants() -> dict[str, Instance]:
    """Each sample under each policy, since the pages switch policy with one click."""
    return {f"{s.key} ({policy})": s.instance.replace(policy=policy) for s in samples() for policy in Policy}


def better(record: Record | None, name: str, result: Result) -> Record | None:
    """The record after this result: a plan replaces it only by being cheaper, or by proving it optimal."""
    if result.plan is None:
        return record
    cost = round(evaluate(result.instance, result.plan).cost.total, 2)
    proven = result.status is Status.OPTIMAL
    if record is None or cost < record.cost or (cost == record.cost and proven):
        return Record(name, cost, proven, f"IRP Lab's {'exact method' if proven else 'best plan'}", result.plan)
    return record


def improve(record: Record | None, name: str, instance: Instance, options: argparse.Namespace) -> Record | None:
    if record and record.proven:
        return record
    seconds = options.seconds * max(instance.size / 50, 0.1)
    for seed in range(options.first_seed, options.first_seed + options.seeds):
        record = better(record, name, solve(instance, seed=seed, time_limit=seconds))
    if record and options.exact_seconds and instance.size * instance.periods * instance.vehicles <= LARGEST_TO_PROVE:
        parameters, history = Parameters(algorithm=Algorithm.EXACT, time_limit=options.exact_seconds), History()
        for snapshot in snapshots(instance, parameters, start=record.plan):
            history.add(snapshot)
        record = better(record, name, conclude(instance, parameters, history.snapshots))
    return record


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("keys", nargs="*", metavar="SAMPLE", help="the samples to search (default: all)")
    parser.add_argument("--seconds", type=float, default=20, help="for one MA run on 50 customers; scaled by size")
    parser.add_argument("--seeds", type=int, default=3, help="the number of MA runs")
    parser.add_argument("--first-seed", type=int, default=101)
    parser.add_argument("--exact-seconds", type=float, default=300, help="for one proof; 0 for none")
    options = parser.parse_args()
    wanted = {sample(key).key for key in options.keys} or {s.key for s in samples()}

    instances = variants()
    current = {instance.fingerprint for instance in instances.values()}
    records = {fingerprint: record for fingerprint, record in read_records().items() if fingerprint in current}
    for name, instance in instances.items():
        if name.split()[0] not in wanted:
            continue
        if record := improve(records.get(instance.fingerprint), name, instance, options):
            records[instance.fingerprint] = record
            write_records(records)
            print(f"{name:26} {record.cost:10.2f} {'proven' if record.proven else ''}", flush=True)


if __name__ == "__main__":
    main()
