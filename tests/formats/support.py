"""Files and results that the tests of formats and commands share. None of them needs the compiled search."""

import io
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest

from irp.formats.instances.loading import read_instance
from irp.formats.tables.reading import Reading
from irp.model import (
    Contribution,
    InputError,
    Members,
    Parameters,
    Result,
    Snapshot,
    Solution,
    Status,
    evaluate,
    order_up_to,
)
from tests.support import triangle

FIXTURES = Path(__file__).parent / "fixtures"

AWKWARD_NAMES = ["=1+1", "+49 30", "-x", "@home", "'=1+1", "'s-Hertogenbosch", "<img src=x onerror=alert(1)>", "[a](b)"]
AWKWARD_NAMES += ["#1", "#N/A", "007", "1,5", "NA", 'The "Mill"; east, west', "two\nlines", "Łódź 東京 🚚", "name"]

DAT = "3 3 80\n1 0 0 100 30 .1\n2 3 0 10 30 0 10 .2\n3 3 4 40 60 5 20 .05\n"

TABLE = """\
name,x,y,start,max,min,demand,holding,production
Supplier,0,0,100,,,,0.1,30
Harbour,3,0,10,30,0,10,0.2,
Mill,3,4,40,60,5,20,0.05,
"""

LONG = """\
Truck capacity: 80
Trucks: 1
name,x,y,start,max,min,day,demand,holding,production
Supplier,0,0,100,,,,,0.1,30
Harbour,3,0,10,30,0,Mon,10,0.2,
Mill,3,4,40,60,5,Mon,20,0.05,
Harbour,3,0,10,30,0,Tue,11,0.2,
Mill,3,4,40,60,5,Tue,21,0.05,
Harbour,3,0,10,30,0,Wed,12,0.2,
Mill,3,4,40,60,5,Wed,22,0.05,
"""

LIST = "Shop,X,Y,Demand,Phone\nWarehouse,0,0,,\nHarbour,30,0,10,0171 1\nMill,30,40,20,+44 2\n"

VRP = """\
NAME : Three
TYPE : CVRP
DIMENSION : 3
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 25
NODE_COORD_SECTION
1 0 0
2 30 0
3 30 40
DEMAND_SECTION
1 0
2 10
3 20
DEPOT_SECTION
1
-1
EOF
"""


def read(content, filename="Triangle.csv", **options):
    """With the horizon and the capacity of `triangle()`."""
    return read_with_notes(content, filename, **{"periods": 3, "capacity": 80, **options})[0]


def read_with_notes(content, filename="Triangle.csv", **options):
    data, reading = content.encode() if isinstance(content, str) else content, Reading()
    return read_instance(data, filename, reading, **options), reading.notes


def refusal(function, *arguments, **options):
    """The message, once it is known to be one line that ends as a sentence."""
    with pytest.raises(InputError) as caught:
        function(*arguments, **options)
    message = str(caught.value)
    assert message.endswith(".")
    assert "\n" not in message
    return message


def excel(merged=(), hidden=(), **sheets):
    """A workbook as another program would write it. The `merged` ranges are on its first sheet."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        sheet.sheet_state = "hidden" if title in hidden else "visible"
    for cells in merged:
        book.worksheets[0].merge_cells(cells)
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def named(name):
    """The triangle, with its first customer renamed."""
    harbour, mill = triangle().customers
    return triangle(customers=(type(harbour)(**{**vars(harbour), "name": name}), mill))


def solution(instance, tours, generation=0):
    plan = order_up_to(instance, tours)
    return Solution(plan, evaluate(instance, plan).cost, generation, generation / 8)


FIRST_MOVES = "swap 2-opt or-opt customer group period"  # all that there were when the fixtures were stored


def triangle_run(instance=None):
    """Four generations: no plan, a poor plan twice, and then one that costs 12 + 44 + 14 = 70."""
    instance = instance or triangle()
    poor, good = solution(instance, [[[1, 2]]] * 3, 1), solution(instance, [[], [[1, 2]], []], 3)
    history = tuple(
        Snapshot(
            generation=generation,
            seconds=generation / 8,
            progress=generation / 3,
            best=best,
            mean_cost=best and best.cost.total + 1,
            feasible_share=generation / 4,
            diversity=0.5,
            contributions=(Contribution("crossover", 10 * generation, generation, 2.5 * generation),),
        )
        for generation, best in enumerate([None, poor, poor, good])
    )
    parameters = Parameters(generations=3, population=4, seed=7)
    return Result(instance=instance, parameters=parameters, status=Status.FEASIBLE, history=history)


def detailed_run():
    """The same run with every setting chosen, its members, and what made each plan."""
    run = triangle_run()
    makers = {1: ("seeding",), 3: ("crossover", "vns")}
    members = Members.of([95, 96.13, 51180.62, 61.5], [0, 0.1, 1 / 3, 1], [True, True, True, False])
    history = tuple(
        replace(each, members=members, best=each.best and replace(each.best, made_by=makers[each.best.generation]))
        for each in run.history
    )
    operators = {"crossover": "own:<b>mix", "mutation": "neighbour", "selection": "tournament", "replacement": "family"}
    return replace(run, history=history, parameters=run.parameters.replace(vns_depth=5, threads=2, **operators))
