"""A variant of one instance for each student, so that a plan cannot be copied."""

import random
import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace
from pathlib import PurePath

from irp.formats.messages import quoted, some
from irp.model import Customer, InputError, Instance, why_infeasible
from irp.model.facts import Dimension, each_amount, facts_of
from irp.model.greedy_plan import greedy_plan
from irp.model.units import magnitude
from irp.solving import solve

SPREAD = 0.2  # by which a customer's amounts grow or shrink, at most
DRAWS = 12
EFFORT = 0.25  # of the search for any feasible plan
AMOUNTS = [name for name, fact in facts_of(Customer).items() if fact.dimension is Dimension.AMOUNT]


def variant(instance: Instance, student: str, seed: int = 1) -> Instance:
    """It has a feasible plan, and depends on nobody else's name, so that a student can be added later."""
    if reason := why_infeasible(instance):
        raise InputError(f"{instance.name} has no feasible plan, so it has no variants. {reason}")
    rng = random.Random(f"{seed} {words_of(student)}")
    for draw in range(DRAWS):
        drawn = _drawn(instance, rng, SPREAD * (1 - draw / DRAWS))  # a tight instance allows only a small change
        if drawn.fingerprint != instance.fingerprint and _has_plan(drawn):
            return drawn.replace(name=f"{student}: {instance.name}", description="")
    raise InputError(
        f"None of {DRAWS} variants for {quoted(student)} was both new and feasible. "
        "Give the instance more room, such as larger vehicles, or try another seed."
    )


def _drawn(instance: Instance, rng: random.Random, spread: float) -> Instance:
    """The places stay. Each gets the stocks, demand, holding cost and closed days of one of them, scaled a little."""
    dealt = sorted(instance.customers, key=lambda _: rng.random())
    customers = (
        replace(
            _scaled(other, 1 + spread * (2 * rng.random() - 1)), name=own.name, x=own.x, y=own.y, details=own.details
        )
        for own, other in zip(instance.customers, dealt, strict=True)
    )
    return replace(instance, customers=tuple(customers))


def _scaled(customer: Customer, factor: float) -> Customer:
    """Whole numbers stay whole."""
    amounts = {name: each for name in AMOUNTS if (each := each_amount(getattr(customer, name)))}
    is_whole = all(float(amount).is_integer() for each in amounts.values() for amount in each)
    digits = 0 if is_whole else 3 - magnitude(customer.maximum)
    scaled = {name: tuple(round(amount * factor, digits) for amount in each) for name, each in amounts.items()}
    return replace(customer, **{name: each if len(each) > 1 else each[0] for name, each in scaled.items()})  # type: ignore[arg-type]


def _has_plan(instance: Instance) -> bool:
    return not why_infeasible(instance) and bool(greedy_plan(instance) or solve(instance, effort=EFFORT).best)


def whose(path: str, variants: Collection[str]) -> str:
    """The variant whose file's name is part of a hand-in's path. "Ann Lee" is not also "Ann"."""
    text, found = f" {words_of(str(PurePath(path).with_suffix('')))} ", dict[str, None]()
    for pattern, owners in _spellings(variants).items():
        text, count = re.subn(rf"(?<= ){pattern}(?= )", "|", text)
        found |= dict.fromkeys(owners if count else ())
    if not found:
        raise InputError("Neither its name nor its folder's says whose variant it is for.")
    if len(found) > 1:
        raise InputError(f"Its path fits several variants: {some([*found])}.")
    return next(iter(found))


def _spellings(variants: Collection[str]) -> dict[str, list[str]]:
    """Patterns with their variants, the longest first. "Ann Lee" may also be "Lee, Ann" or "AnnLee"."""
    spellings = []
    for each in variants:
        words = words_of(PurePath(each).stem).split()
        turned = (" ?".join([*words[first:], *words[:first]]) for first in range(len(words)))
        spellings += [
            (-len("".join(words)), rank > 0, pattern, each) for rank, pattern in enumerate([" ".join(words), *turned])
        ]
    patterns = defaultdict(list)
    for *_, pattern, each in sorted(spellings):
        patterns[pattern].append(each)
    return patterns


def words_of(name: str) -> str:
    """Without case, accents and punctuation, which mail and course systems change in a file's name."""
    plain = "".join(each for each in unicodedata.normalize("NFKD", name.casefold()) if not unicodedata.combining(each))
    return " ".join(re.findall(r"[^\W_]+", plain))
