"""A run as an animated GIF for slides: each better plan in turn, beside its falling cost."""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np
from PIL import Image

from irp.charts.maps.plan_map import busy_period
from irp.charts.maps.playback import improvements
from irp.charts.maps.routes import period_groups
from irp.charts.maps.sketch import Mark, Sketch
from irp.charts.palette import ACCENT, GRID, INK
from irp.formats.plans.exports import required_plan
from irp.model import Algorithm, Result, Solution, evaluate
from irp.model.headline import headline
from irp.model.roads import ROADS_CREDIT
from irp.model.units import money
from irp.model.wording import counted
from irp.reports.slide import Slide, gif
from irp.reports.words import assumed_words

WIDTH, HEIGHT, MARGIN = 1280, 720, 32
MAPS_TOP, MAPS_SIZE = 96, (880, 596)
CURVE_TOP, CURVE_BOTTOM = 320, 655
MOST_FRAMES = 30
FIRST_MS, LAST_MS, FADE_MS = 1500, 4000, 70
BETWEEN_MS, LONGEST_MS = 8000, 900  # the plans between the first and the last share their time
GREY = "#5f6678"


def animation(result: Result) -> bytes:
    film = _Film(result)
    slides = [film.slide(count) for count in range(1, len(film.bests) + 1)]
    fades = np.linspace(0, 1, min(MOST_FRAMES // len(slides), 3) + 1)[1:-1]  # where there are frames to spare
    frames, durations = [slides[0]], [FIRST_MS]
    for before, after in pairwise(slides):
        frames += [*(Image.blend(before, after, share) for share in fades), after]
        durations += [*[FADE_MS] * len(fades), min(BETWEEN_MS // len(slides), LONGEST_MS)]
    return gif(frames, [*durations[:-1], LAST_MS])


def _first_plan(result: Result) -> list[Solution]:
    """The ranking's, which the Solve page measures the saving from. Nothing, if the run began no better."""
    from irp.search import ranking_plan  # Numba is slow to import

    plan, found = ranking_plan(result.instance), next(each.best for each in result.history if each.best)
    priced = evaluate(result.instance, plan)
    return [Solution(plan, priced.cost)] if priced.feasible and priced.cost.total > found.cost.total else []


class _Film:
    """The maps on the left, and the cost in the room that they leave. A long horizon shows its busiest periods."""

    def __init__(self, result: Result) -> None:
        busiest = busy_period(required_plan(result).plan)
        self.instance, self.algorithm = result.instance, result.parameters.algorithm
        self.step = "Node" if self.algorithm is Algorithm.EXACT else "Generation"
        self.opening = _first_plan(result)
        self.bests = [*self.opening, *improvements(result, MOST_FRAMES - len(self.opening))]
        self.periods = next(group for group in period_groups(self.instance) if busiest in group)
        self.sketch = Sketch(self.instance, *MAPS_SIZE, len(self.periods))
        spare = self.sketch.corners(0)[0, 0]  # on each side of the maps
        self.maps_at = (MARGIN - spare, MAPS_TOP)
        self.left, self.right = MAPS_SIZE[0] - 2 * spare + 2.5 * MARGIN, WIDTH - MARGIN
        self.backdrop = self._backdrop()

    def slide(self, count: int) -> Image.Image:
        """After so many plans."""
        slide, best, left = self.backdrop.copy(), self.bests[count - 1], self.left
        slide.draw(self.sketch.routes(best.plan, self.periods), self.maps_at)
        cost, start = best.cost.total, self.bests[0].cost.total
        stage = "The first plan" if count <= len(self.opening) else f"{self.step} {best.generation:,}"
        slide.write(stage, (left, 135), 24, GREY)
        leading = headline(self.instance, best.cost).cost
        priced, assumed = self.instance.units.money(leading), assumed_words(self.instance, best.cost)
        slide.write(priced, (left, 195), 54, INK, room=self.right - left, bold=True, otherwise=money(leading))
        slide.write(assumed, (left, 268), 20, GREY, room=self.right - left, otherwise="+ assumed holding")
        if cost < start:
            slide.write(
                f"{1 - cost / start:.1%} cheaper{' in all' * bool(assumed)}", (left, 235), 28, ACCENT, bold=True
            )
        slide.draw(self._curve(count))
        return slide.picture()

    def _backdrop(self) -> Slide:
        instance, slide, (first, last) = self.instance, Slide((WIDTH, HEIGHT)), (self.bests[0], self.bests[-1])
        slide.write(instance.name, (MARGIN, 50), 34, INK, room=WIDTH - 2 * MARGIN, bold=True, otherwise="IRP Lab")
        counts = {"customer": instance.size, "period": instance.periods, "vehicle": instance.vehicles}
        facts = [self.algorithm.upper(), *(counted(count, noun) for noun, count in counts.items())]
        slide.write(" · ".join(facts), (MARGIN, 79), 20, GREY)
        slide.draw(self.sketch.backdrop(streets=True), self.maps_at)
        for panel, period in enumerate(self.periods):
            (left, top), (right, _) = self.sketch.corners(panel) + self.maps_at
            at = (left + 2, top - 5) if len(self.periods) > 1 else (left + 8, top + 22)
            slide.write(instance.period_title(period), at, 17, GREY, room=right - left, otherwise=str(period + 1))
        if instance.road_shapes:
            slide.write(ROADS_CREDIT, (MARGIN, HEIGHT - 10), 13, GREY)
        slide.draw(
            Mark("line", np.array([(self.left, y), (self.right, y)]), GRID, 2) for y in (CURVE_TOP, CURVE_BOTTOM)
        )
        title = f"Cost from {money(first.cost.total)}, on a log-like scale"
        slide.write(title, (self.left, CURVE_TOP - 14), 18, GREY, room=self.right - self.left)
        slide.write(
            f"{self.step} {first.generation:,} to {last.generation:,}", (self.left, CURVE_BOTTOM + 28), 18, GREY
        )
        return slide

    def _curve(self, count: int) -> Iterable[Mark]:
        """On axes that hold all the plans. On a plain scale, the first drop would dwarf the others."""
        costs = np.array([best.cost.total for best in self.bests])
        heights = np.log1p(100 * (costs - costs[-1]) / (costs[0] or 1))
        points = np.column_stack([[best.generation for best in self.bests], -heights])
        shares = (points - points[0]) / np.where((span := points[-1] - points[0]) > 0, span, 1)
        x, y = (shares[:count] * (self.right - self.left, CURVE_BOTTOM - CURVE_TOP) + (self.left, CURVE_TOP)).T
        steps = np.column_stack([x.repeat(2)[1:], y.repeat(2)[:-1]])
        return Mark("line", steps, ACCENT, 3.5), Mark("dots", steps[-1:], ACCENT, 14)
