"""How each sample was made. `python -m scripts.make_samples` writes them to sample_instances/ again.

Links name the samples, so a released one must keep its key and its numbers. Add a new one instead.
"""

from dataclasses import replace
from typing import Any

from irp.catalogue import SAMPLE_FOLDER
from irp.formats import save_instance
from irp.model import Customer, Instance, Supplier
from irp.model.generator import generate

STREETS = (
    "Abbey Road, Bridge Street, Castle Hill, Dock Lane, Elm Square, Ferry Road, Garden Row, High Street, Iron Gate, "
    "Jubilee Park, King's Cross, Lime Walk, Mill Lane, North Quay, Old Market, Park Avenue, Queen Street, River Side"
)
TOWNS = (
    "Ashby, Barrow, Calder, Denby, Elmley, Fenwick, Garth, Hawes, Ingham, Jarrow, Kelby, Linton, Marden, Norbury, "
    "Oakley, Pelham, Quorn, Redmire, Selby, Thorpe, Upton, Verwood, Welby, Yarm, Zennor"
)
BEACHES = (
    "Amber Bay, Blue Lagoon, Coral Cove, Dune End, East Pier, Fisher's Rest, Gull Rock, Harbour Steps, Inlet Sands, "
    "Jetty Kiosk, Kite Beach, Lighthouse, Marina, North Strand, Oyster Point, Pebble Shore"
)
TUNISIA = {  # latitude, longitude
    "Kairouan": (35.68, 10.10),
    "Tunis": (36.81, 10.18),
    "Bizerte": (37.27, 9.87),
    "Béja": (36.73, 9.18),
    "Jendouba": (36.50, 8.78),
    "Le Kef": (36.17, 8.70),
    "Siliana": (36.08, 9.37),
    "Nabeul": (36.46, 10.74),
    "Sousse": (35.83, 10.64),
    "Mahdia": (35.50, 11.06),
    "Sfax": (34.74, 10.76),
    "Gabès": (33.88, 10.10),
    "Gafsa": (34.43, 8.78),
    "Kasserine": (35.17, 8.84),
    "Sidi Bouzid": (35.04, 9.48),
}


def drawn(name: str, description: str, supplier: str, names: str, **recipe: Any) -> Instance:
    """A generated instance with names. `names` lists them, or is one word to be numbered."""
    instance = generate(**recipe)
    labels = names.split(", ") if "," in names else [f"{names} {i}" for i in range(1, instance.size + 1)]
    return instance.replace(
        name=name,
        description=description,
        supplier=replace(instance.supplier, name=supplier),
        customers=tuple(replace(customer, name=labels[i]) for i, customer in enumerate(instance.customers)),
    )


def village_bakery() -> Instance:
    """Round numbers, chosen so that the far pair fall due in different periods but are best served together."""
    return Instance(
        name="Village bakery",
        description="Five customers, to plan on paper: one early visit saves a second long drive.",
        supplier=Supplier(name="Bakery", x=20, y=20, start=200, production=70, holding=0.1),
        customers=(
            Customer(name="Café", x=0, y=35, start=10, maximum=40, demand=20, holding=0.2),
            Customer(name="School", x=5, y=0, start=20, maximum=40, demand=10, holding=0.2),
            Customer(name="Inn", x=40, y=5, start=20, maximum=40, demand=20, holding=0.2),
            Customer(name="Harbour", x=80, y=45, start=10, maximum=30, demand=10, holding=0.1),
            Customer(name="Lighthouse", x=70, y=60, start=20, maximum=30, demand=10, holding=0.2),
        ),
        periods=3,
        capacity=100,
        round_distances=True,
    )


def olive_oil() -> Instance:
    """Real towns, with generated stocks and demands."""
    description = "Towns of Tunisia by latitude and longitude, with transport priced by the kilometre."
    supplier, *towns = TUNISIA
    instance = drawn("Olive oil", description, supplier, ", ".join(towns), customers=14, periods=4, seed=3)
    depot, *customers = (replace(node, y=TUNISIA[node.name][0], x=TUNISIA[node.name][1]) for node in instance.nodes)
    return instance.replace(supplier=depot, customers=tuple(customers), cost_per_km=1.2, round_distances=False)


# fmt: off
def make_samples() -> dict[str, Instance]:
    # Three samples share one network, to show how the cost of holding stock changes the plan.
    shared = {"customers": 10, "periods": 4, "seed": 4, "capacity_factor": 3}
    instances = [
        village_bakery(),
        drawn("Road salt", "Flower shops' map with stock that is cheap to hold: two trips last the four periods.",
              "Salt mine", STREETS, **shared, holding_low=0.01, holding_high=0.01, supplier_holding=0.01),
        drawn("Flower shops", "Costly stock in the shops, and free quantities: drive more often, and bring less.",
              "Nursery", STREETS, **shared, holding_low=2, holding_high=4, supplier_holding=0.1, policy="ml"),
        drawn("Full warehouse", "Costly stock at the supplier, on Flower shops' map: everyone is served every period.",
              "Warehouse", STREETS, **shared, holding_low=0.1, holding_high=0.5, supplier_holding=3),
        drawn("Two vans", "The smallest fleet: two vans share the work, and may leave a customer less than full.",
              "Depot", STREETS, customers=12, periods=3, seed=2, vehicles=2, policy="ml"),
        olive_oil(),
        drawn("Small van", "A tight vehicle: it holds just one period's demand, so some visits must come early.",
              "Depot", STREETS, customers=15, periods=4, seed=6, capacity_factor=1),
        drawn("Ice-cream summer", "Seasonal demand: at its peak the kiosks sell more than the van can carry.",
              "Creamery", BEACHES, customers=16, periods=6, seed=7, demand="seasonal", variation=0.6),
        drawn("Pharmacies", "Demand jumps about from period to period, and every customer keeps a safety stock.",
              "Wholesaler", STREETS, customers=18, periods=5, seed=8, demand="noisy", variation=0.8, minimum_level=1),
        drawn("Ring road", "Customers on a ring: each trip drives out to it, follows it round and comes back.",
              "Depot", TOWNS, customers=20, periods=4, seed=2, layout="ring", capacity_factor=2),
        drawn("Market towns", "A good place to start: with well-timed visits, three trips do the work of four.",
              "Depot", TOWNS, customers=25, periods=4, seed=10, capacity_factor=1.2),
        drawn("Four valleys", "Clustered customers: a trip finishes with one valley before it drives to the next.",
              "Depot", "Farm", customers=32, periods=4, seed=3, layout="clustered", capacity_factor=2),
        drawn("Milk round", "Three tankers share the work, and fill every tank that they visit.",
              "Dairy", "Shop", customers=40, periods=4, seed=5, vehicles=3),
        drawn("Gas bottles", "Five lorries and free quantities: the kind of problem set by the 2022 DIMACS challenge.",
              "Filling plant", "Dealer", customers=60, periods=6, seed=9, layout="clustered", vehicles=5, policy="ml",
              holding_low=0.1, holding_high=0.5, supplier_holding=0.3),
        drawn("Vending machines", "A hundred customers over six periods, like the paper's large instances.",
              "Depot", "Machine", customers=100, periods=6, seed=11),
        drawn("Metropolis", "Two hundred customers, the paper's largest size: give the search a minute or more.",
              "Hub", "Store", customers=200, periods=6, seed=12),
    ]
    return {instance.name.lower().replace(" ", "-"): instance for instance in instances}
# fmt: on


if __name__ == "__main__":
    for key, instance in make_samples().items():
        save_instance(instance, SAMPLE_FOLDER / f"{key}.json")
