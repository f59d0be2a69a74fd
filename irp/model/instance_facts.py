"""What is declared of each field of an Instance: its title, its range, and its headings in a sheet."""

from irp.model.facts import Dimension, Fact
from irp.model.fleet import MAX_VEHICLES, VEHICLE_WORDS
from irp.model.labels import MAX_PERIODS, listed_names, names_text

_VEHICLES = "vehicles/trucks/vans/lorries/tankers"
_HOW_MANY = "(number_of/no_of/nr_of/num/no/nb/n/total/max/available/planning/time)"

NAME = Fact("name", "What the instance is called.", Dimension.LABEL, since=1, key="title")
DESCRIPTION = Fact("description", "A few words about it.", Dimension.LABEL, since=1)
PERIODS = Fact(
    "number of periods",
    "How many days the plan covers.",
    Dimension.NONE,
    since=1,
    low=1,
    high=MAX_PERIODS,
    usual=f"days, horizon, {_HOW_MANY} periods/days/weeks/months (count/available), "
    "(planning/time) horizon (length/days)",
    counted_in="day, days, period, periods",  # two weeks may be 2 periods or 14
)
CAPACITY = Fact(
    "vehicle capacity",
    "What one vehicle carries.",
    Dimension.AMOUNT,
    since=1,
    usual=f"truck capacity, payload, (max) load/payload, (max) {VEHICLE_WORDS}/{_VEHICLES} capacity/size/load, "
    f"capacity per/of_each/of_a {VEHICLE_WORDS}",
)
VEHICLES = Fact(
    "number of vehicles",
    "The size of the fleet.",
    Dimension.NONE,
    since=1,
    low=1,
    high=MAX_VEHICLES,
    usual=f"trucks, fleet size, fleet, {_HOW_MANY} {_VEHICLES} (count/available), {VEHICLE_WORDS} count",
    counted_in=f"{VEHICLE_WORDS}/{_VEHICLES}",
)
POLICY = Fact(
    "policy",
    "Fill up at each visit (ou), or bring any quantity (ml).",
    Dimension.NONE,
    since=1,
    usual="delivery policy, replenishment/inventory policy",
)
INITIAL_HOLDING = Fact("initial holding", "Charge holding cost on the starting stock.", Dimension.NONE, since=1)
ROUND_DISTANCES = Fact("rounding of distances", "Round distances to whole numbers.", Dimension.NONE, since=1)
COST_PER_KM = Fact(
    "cost per km",
    "The cost of driving one kilometre, for places in degrees or a distance matrix. A table's default is 1.",
    Dimension.MONEY_PER_LENGTH,
    since=1,
    usual="rate per km, (transport/driving/travel) cost/costs/price/rate (per) km/kilometre/kilometer",
)
PERIOD_NAMES = Fact(
    "names of the periods",
    "With commas between them. Weekdays, and dates such as 2027-03-01, are continued.",
    Dimension.LABEL,
    since=2,
    parse=lambda names, _: listed_names(names),
    text=names_text,
    example="Mon, Tue, Wed",
)
SPEED = Fact(
    "speed",
    "The distance driven in an hour. Without it, or a table of durations, driving takes no time.",
    Dimension.LENGTH_PER_HOUR,
    since=3,
    usual="average speed, average/avg/mean/driving/travel/vehicle speed",
    counted_in="km h, kmh, kph, km per hour, mph",
)
DETOUR = Fact(
    "detour factor",
    "How many times longer a road is than the straight line; 1.3 is usual. A distance matrix takes its place.",
    Dimension.NONE,
    since=3,
    low=1,
    high=10,
    usual="detour factor, road/circuity factor",
)
HOLDING_ASSUMED = Fact(
    "assumed holding costs",
    "The holding costs are a guess, so they are shown apart from the other costs.",
    Dimension.LABEL,
    since=3,
)
