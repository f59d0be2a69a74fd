"""How each sample was made. `python -m scripts.make_samples` writes them to sample_instances/ again.

Links name the samples, so a released one must keep its key and its numbers. Add a new one instead.
The roads of a sample are kept from its file, unless an argument names an OSRM server that has its map, as in
`helsinki-cafes=localhost:5000`.
"""

import sys
from dataclasses import replace
from itertools import permutations
from typing import Any

from irp.catalogue import SAMPLE_FOLDER
from irp.formats import load_instance, save_instance
from irp.model import Customer, Instance, Supplier, Units, VehicleKind
from irp.model.generator import generate
from irp.osrm import fetch_roads
from irp.osrm.server import Server

STREETS = (
    "Abbey Road, Bridge Street, Castle Hill, Dock Lane, Elm Square, Ferry Road, Garden Row, High Street, Iron Gate, "
    "Jubilee Park, King's Cross, Lime Walk, Mill Lane, North Quay, Old Market, Park Avenue, Queen Street, River Side"
)
TOWNS = (
    "Ashby, Barrow, Calder, Denby, Elmley, Fenwick, Garth, Hawes, Ingham, Jarrow, Kelby, Linton, Marden, Norbury, "
    "Oakley, Pelham, Quorn, Redmire, Selby, Thorpe, Upton, Verwood, Welby, Yarm, Zennor"
)
FARMS = (
    "Alder, Beech, Birch, Bracken, Briar, Brook, Cedar, Chapel, Cherry, Clover, Coombe, Damson, Elder, Fern, Foxglove, "
    "Glebe, Gorse, Hazel, Heath, Holly, Ivy, Juniper, Larch, Laurel, Maple, Marsh, Meadow, Moor, Orchard, Pear, Pine, "
    "Poplar, Quarry, Ridge, Rowan, Sorrel, Spring, Thorn, Willow, Yew"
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
CAFES = {  # latitude, longitude, street, crates a day, days that a full store lasts
    "Anise": (60.16478, 24.94906, "Eteläinen Makasiinikatu", 6, 3),
    "Basil": (60.17075, 24.93687, "Mannerheimintie", 9, 3),
    "Caraway": (60.17165, 24.95069, "Unioninkatu", 5, 2),
    "Dill": (60.17410, 24.94303, "Kaisaniemen puistokuja", 3, 4),
    "Elder": (60.16550, 24.94039, "Bulevardi", 8, 3),
    "Fennel": (60.16890, 24.94589, "Aleksanterinkatu", 12, 2),
    "Ginger": (60.16735, 24.95237, "Eteläesplanadi", 10, 2),
    "Hyssop": (60.16758, 24.93640, "Eerikinkatu", 4, 4),
    "Juniper": (60.17579, 24.94936, "Kaisaniemenranta", 4, 2),
    "Lovage": (60.17155, 24.94265, "Rautatientori", 14, 2),
    "Mint": (60.17787, 24.95180, "John Stenbergin ranta", 5, 3),
    "Nutmeg": (60.16627, 24.94585, "Korkeavuorenkatu", 7, 3),
    "Parsley": (60.16979, 24.95167, "Hallituskatu", 6, 3),
    "Saffron": (60.17652, 24.94350, "Kaisaniemenranta", 3, 4),
    "Thyme": (60.17277, 24.94513, "Mikonkatu", 7, 3),
}
# fmt: off
KOTKA = {  # latitude, longitude. The first is the supplier
    "Ristikalliontie": (60.52857, 26.94975), "Haapamäenkatu": (60.53246, 26.94047),
    "Hiidenkirnuntie": (60.53744, 26.94120),
    "Jaanankatu": (60.53238, 26.94585), "Kalamiehentie": (60.53031, 26.96899), "Ketokuja": (60.52059, 26.94078),
    "Kiiskintie": (60.52648, 26.96097), "Kuhantie": (60.53020, 26.96377), "Kämmekkätie": (60.52427, 26.96601),
    "Kääpäkatu": (60.53488, 26.95412), "Loimukatu": (60.53726, 26.96038), "Lumikonkatu": (60.53197, 26.95327),
    "Mahlakatu": (60.53875, 26.95612), "Malminginkatu": (60.52363, 26.93822), "Marttilankatu": (60.52479, 26.94545),
    "Mehiläistie": (60.53420, 26.96190), "Naavakatu": (60.53727, 26.94804), "Niittykatu": (60.52734, 26.93311),
    "Otsonkatu": (60.52118, 26.96413), "Pilkkimiehentie": (60.52872, 26.95901), "Riippakatu": (60.53623, 26.96370),
    "Rosokatu": (60.53456, 26.94662), "Saniaistie": (60.53255, 26.96484), "Sinikellontie": (60.53320, 26.96915),
    "Sirpinkatu": (60.53587, 26.93823), "Suurniitynkatu": (60.52695, 26.93919), "Taimenentie": (60.52288, 26.95927),
    "Talvikkitie": (60.52580, 26.96418), "Tervaskatu": (60.53475, 26.95022), "Vanha Viipurintie": (60.53984, 26.95010),
    "Vesurinkatu": (60.53551, 26.94233), "Virsumäentie": (60.53201, 26.93494), "Yrttitie": (60.53456, 26.96583),
}
# fmt: on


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


def heating_oil() -> Instance:
    """Tanks that last four to six days and start at all levels, and a tanker that can fill many of them at once."""
    description = "Tanks that last four to six days, so that there is much to plan: the Simulate page opens on it."
    instance = drawn("Heating oil", description, "Terminal", TOWNS, customers=25, periods=6, seed=18725)

    def tank(i: int, customer: Customer) -> Customer:
        demand = 30 + round(0.6 * float(instance.demand[0, i + 1]))
        maximum = demand * (4 + i % 3)
        return replace(customer, demand=demand, maximum=maximum, start=round(maximum * (4 + i * 5 % 7) / 10))

    customers = tuple(tank(i, customer) for i, customer in enumerate(instance.customers))
    daily = instance.replace(customers=customers).demand[0].sum()
    supplier = replace(instance.supplier, production=daily, start=4 * daily)
    return instance.replace(customers=customers, supplier=supplier, capacity=3 * daily)


def farm_fuel() -> Instance:
    """Invented tanks that last five to nine days. They start at all levels, as they would in any week."""
    description = "Invented farms, a tanker and a van: shifts, closed days, and stock left for the next week."
    instance = drawn("Farm fuel", description, "Depot", FARMS, customers=40, periods=7, seed=21)
    trades = [("Farm", ""), ("Dairy", ""), ("Mill", "Sat, Sun"), ("Farm", ""), ("Nursery", "Wed")]

    def in_degrees(node: Supplier | Customer) -> dict[str, float]:
        return {"x": round(-3.2 + node.x / 650, 4), "y": round(52.1 + node.y / 1100, 4)}

    def tank(i: int, customer: Customer) -> Customer:
        (trade, closed), demand = trades[i % 5], 100 + 10 * round(0.3 * float(instance.demand[0, i + 1]))
        days = 5 + i * 7 // 3 % 5
        left = 2 + i * 3 // 2 % (days - 3)  # days of stock above the reserve, after a Sunday without deliveries
        stocks = {"minimum": demand, "maximum": demand * (1 + days), "start": demand * (1 + left)}
        visits: dict[str, Any] = {"service": 15 + 5 * (demand * days // 1000), "closed": closed}
        name = f"{customer.name} {trade}"
        return Customer(name=name, demand=demand, holding=0.0002, **in_degrees(customer), **stocks, **visits)

    customers = tuple(tank(i, customer) for i, customer in enumerate(instance.customers))
    daily = sum(customer.demand for customer in customers)
    depot = Supplier(
        name="Depot", x=-2.85, y=52.3, start=4 * daily, production=daily, holding=0.0002, service=30, closed=("Sun",)
    )
    return Instance(
        name=instance.name,
        description=description,
        supplier=depot,
        customers=customers,
        periods=7,
        fleet=(
            VehicleKind(name="Tanker", capacity=12000, fixed_cost=110, cost_factor=1.5, shift=450),
            VehicleKind(name="Van", capacity=4000, fixed_cost=50, shift=420, trips=2),
        ),
        cost_per_km=0.8,
        speed=45,
        detour=1.3,
        period_names=("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"),
        units=Units(cost="€", quantity="litres"),
    ).replace(cover=2)


def helsinki_cafes(osrm: str | None) -> Instance:
    """Invented cafés, on the streets of OpenStreetMap's map."""

    def cafe(name: str, y: float, x: float, street: str, demand: int, days: int) -> Customer:
        stocks = {"start": demand * (days - 1), "maximum": demand * days}
        return Customer(name=name, x=x, y=y, demand=demand, holding=0.04, details={"Street": street}, **stocks)

    roastery = {"x": 24.94689, "y": 60.17826, "details": {"Street": "Saariniemenkatu"}}
    instance = Instance(
        name="Helsinki cafés",
        description="Invented cafés on real streets, © OpenStreetMap contributors (ODbL).",
        supplier=Supplier(name="Roastery", start=300, production=100, holding=0.02, **roastery),
        customers=tuple(cafe(name, *facts) for name, facts in CAFES.items()),
        periods=5,
        capacity=150,
        cost_per_km=4,
        period_names=("Mon", "Tue", "Wed", "Thu", "Fri"),
        units=Units(cost="€", quantity="crates"),
    )
    if not osrm:
        return with_stored_roads(instance, "helsinki-cafes")
    return fetch_roads(instance, osrm).replace(duration_matrix=None)


def kotka_groceries(osrm: str | None) -> Instance:
    """Stocks that fall due on all days, and vans so small that every plan is a puzzle of packing."""

    def pick_up_point(i: int, street: str) -> Customer:
        (y, x), demand, days = KOTKA[street], 3 + i * 5 % 9, 2 + i % 3
        stocks = {"start": demand * (i * 7 // 3 % days), "maximum": demand * days}
        return Customer(name=street, x=x, y=y, demand=demand, holding=0.01, **stocks)

    home, *streets = KOTKA
    customers = tuple(pick_up_point(i, street) for i, street in enumerate(streets))
    (y, x), daily = KOTKA[home], sum(customer.demand for customer in customers)
    instance = Instance(
        name="Kotka groceries",
        description="Invented pick-up points on real streets, © OpenStreetMap contributors (ODbL).",
        supplier=Supplier(name="Grocer", x=x, y=y, start=3 * daily, production=daily, holding=0.01),
        customers=customers,
        periods=6,
        vehicles=3,
        capacity=85,
        cost_per_km=4,
        period_names=("Mon", "Tue", "Wed", "Thu", "Fri", "Sat"),
        units=Units(cost="€", quantity="crates"),
    )
    if not osrm:
        return with_stored_roads(instance, "kotka-groceries")
    points = [(node.x, node.y) for node in instance.nodes]
    with Server(osrm) as server:  # without their smallest bends, the shapes make a much smaller file
        legs = permutations(range(len(points)), 2)
        shapes = {(i, j): server.shape(points[i], points[j], detailed=False) for i, j in legs}
    return fetch_roads(instance, osrm).replace(road_shapes=shapes, duration_matrix=None)


def with_stored_roads(instance: Instance, key: str) -> Instance:
    stored = load_instance(SAMPLE_FOLDER / f"{key}.json")
    return instance.replace(distance_matrix=stored.distance_matrix, road_shapes=stored.road_shapes)


# fmt: off
def make_samples(**osrm: str) -> dict[str, Instance]:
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
        helsinki_cafes(osrm.get("helsinki-cafes")),
        kotka_groceries(osrm.get("kotka-groceries")),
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
        heating_oil(),
        farm_fuel(),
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
    return {instance.name.lower().replace(" ", "-").replace("é", "e"): instance for instance in instances}
# fmt: on


if __name__ == "__main__":
    for key, instance in make_samples(**dict(argument.split("=", 1) for argument in sys.argv[1:])).items():
        save_instance(instance, SAMPLE_FOLDER / f"{key}.json")
