"""How long the largest tables take to read: `python -m scripts.measure_reading`."""

import random
import time
from collections.abc import Callable
from datetime import date, timedelta
from statistics import median

from irp import generate
from irp.formats.cells.csv_files import rows_to_csv
from irp.formats.cells.excel_files import rows_to_excel
from irp.formats.demand import read_demand
from irp.formats.instances.loading import read_instance
from irp.formats.tables.reading import Reading

CUSTOMERS, DAYS, REPEATS = 2000, 60, 5


def seconds(read: Callable[[bytes], object], data: bytes) -> str:
    times = []
    for _ in range(REPEATS):
        began = time.perf_counter()
        read(data)
        times.append(time.perf_counter() - began)
    return f"{median(times):.1f} s"


def main() -> None:
    instance, rng = generate(customers=CUSTOMERS, periods=3), random.Random(1)
    dates = [str(date(2027, 3, 1) + timedelta(day)) for day in range(DAYS)]
    sales = [(each, day, round(rng.uniform(1, 99), 2)) for day in dates for each in instance.customers]
    places: list[list[object]] = [
        ["name", "x", "y", "start", "max", "holding", "date", "demand", "production"],
        ["Depot", 0, 0, 10**6, None, 0.03, None, None, 10**5],
        *([c.name, c.x, c.y, c.start, c.maximum, c.holding, day, sold, None] for c, day, sold in sales),
    ]
    history: list[list[object]] = [["date", "name", "demand"], *([day, c.name, sold] for c, day, sold in sales)]
    readers: dict[str, tuple[list[list[object]], Callable[[bytes], object]]] = {
        "An instance": (places, lambda data: read_instance(data, "a.csv", Reading(), capacity=10**5)),
        "A demand table": (history, lambda data: read_demand(data, instance, Reading())),
    }
    for name, (rows, read) in readers.items():
        times = seconds(read, rows_to_csv(rows)), seconds(read, rows_to_excel({"A": rows}))
        print(f"{name} of {len(sales):,} rows: {times[0]} as CSV, and {times[1]} as a workbook", flush=True)


if __name__ == "__main__":
    main()
