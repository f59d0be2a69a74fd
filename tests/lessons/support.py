"""Reading a lesson's sentences as a student would."""

import random
import re

NUMBER = r"\d[\d,]*(?:\.\d+)?"


def numbers(text):
    return [float(found.replace(",", "")) for found in re.findall(NUMBER, text)]


def spent(text):
    """The changes that a sentence lists, as in "12 more on driving and 3 less on holding"."""
    parts = re.findall(rf"({NUMBER}) (more|less) on ([a-z' ]+?)(?=,|\.| and )", text)
    return {name: numbers(size)[0] * (1 if way == "more" else -1) for size, way, name in parts}


def change_in_percent(text):
    """Of "2.5% less", or of "the same"."""
    found = re.search(rf"({NUMBER})% (more|less)", text)
    return float(found[1]) * (1 if found[2] == "more" else -1) if found else 0


def random_tours(seed):
    rng = random.Random(seed)
    return tuple(tuple(rng.sample(range(1, 6), rng.randint(0, 5))) for _ in range(3))
