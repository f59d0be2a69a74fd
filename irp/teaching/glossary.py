"""The words of the subject, each with the lesson that shows it."""

from typing import NamedTuple

from irp.model import Neighbourhood


class Term(NamedTuple):
    name: str
    lesson: str
    meaning: str


_MOVES = ", ".join(move.label.lower() for move in Neighbourhood)

TERMS = (
    Term("Bound", "model", "A cost that no plan can beat. When it meets a plan's cost, that plan is proven optimal."),
    Term(
        "Branch-and-cut", "model", "The exact method: split the problem into cases, and drop those a bound rules out."
    ),
    Term("Capacity (Q)", "planner", "The most that one vehicle can carry on one route."),
    Term("Chromosome", "operators", "A plan written as genes: each period's order of customers, and who is visited."),
    Term("Cover", "ranking", "How many periods a full store lasts: (maximum − minimum) ÷ demand."),
    Term("Crossover (OX, Pc)", "operators", "Makes a child from two parents. Pc is the chance that a pair is crossed."),
    Term("Crowding", "generation", "Survival in which a child competes only with a plan like it, which keeps variety."),
    Term("Demand (r)", "trade-off", "What a customer uses up in one period."),
    Term("Depth of the VNS", "vns", "How many rounds of shaking follow the first descent. At 0 there are none."),
    Term("Descent", "vns", "Making one improving move after another, until none is left. Also called local search."),
    Term("Diversity", "generation", "How much the plans of a population differ. Without it, crossover only copies."),
    Term("Feasible", "planner", "Breaking no rule: nobody runs out, and no store or vehicle is overfilled."),
    Term(
        "Fitness", "generation", "What decides survival: first how little a plan overloads, then how little it costs."
    ),
    Term("Gap", "scopes", "How far a cost lies above the best one known, in per cent."),
    Term("Gene", "operators", "One place in a chromosome. Here it holds a customer."),
    Term("Generation", "generation", "One round of pairing, breeding and survival, for the whole population."),
    Term("Genetic algorithm (GA)", "generation", "A search that breeds a population of plans, and keeps the better."),
    Term("Heuristic", "ranking", "A method that looks for a good plan quickly, with no promise that it is the best."),
    Term("Holding cost (h)", "trade-off", "The price of keeping one unit in stock for one period."),
    Term("Horizon (T)", "trade-off", "All the periods that are planned together."),
    Term("Instance", "planner", "One problem to solve: the places, their stocks and costs, the fleet and the horizon."),
    Term(
        "Inventory routing (IRP)", "trade-off", "Choosing together whom to visit when, with how much, by which route."
    ),
    Term("Local optimum", "vns", "A plan that no single move improves, though a better plan may exist."),
    Term("Maximum-level (ML)", "policies", "The policy under which a visit may bring any quantity that fits."),
    Term("Memetic algorithm (MA)", "vns", "A genetic algorithm in which some children are also improved by VNS."),
    Term("MILP", "model", "Mixed-integer linear program: a linear cost and linear rules, some on whole numbers."),
    Term("Mutation (Pm)", "operators", "A small random change to a child. Pm is the chance that a child gets one."),
    Term("Neighbour mutation", "operators", "Joins a customer to a near neighbour, on the road or in the calendar."),
    Term("Neighbourhood", "vns", f"All the plans that one kind of move can reach. Ours: {_MOVES}."),
    Term("Optimum", "planner", "A feasible plan that no other feasible plan beats."),
    Term("Order-up-to (OU)", "policies", "The policy under which every visit fills the customer to its maximum."),
    Term("Period", "trade-off", "One step of time, such as a day. Deliveries come first, then the demand."),
    Term("Plan", "planner", "The routes and the quantities of every period."),
    Term("Population", "generation", "The plans that a search holds at one time."),
    Term("Ranking", "ranking", "The rule of thumb that makes the first schedule, most urgent customer first."),
    Term("Region crossover", "operators", "Takes a part of the map from one parent, and the rest from the other."),
    Term("Route", "planner", "One vehicle's trip in one period, from the supplier to its stops and back."),
    Term("Schedule", "scopes", "Who is visited in which period, whatever the order of the stops."),
    Term("Scope", "scopes", "What a search may change: only the routes, or in full, the schedule too."),
    Term("Seed", "generation", "The number that fixes a run's random choices, so that it can be repeated."),
    Term("Shake", "vns", "A random change, made to get away from a local optimum."),
    Term("Stock-out", "planner", "A customer's stock falling below its minimum. No plan may allow it."),
    Term("Subtour", "model", "A loop of customers that never touches the supplier, so no vehicle could drive it."),
    Term("Tournament", "generation", "A way to choose a parent: the fittest of a few members drawn at random."),
    Term("Transport cost", "trade-off", "The price of the distance driven."),
    Term("VNS (Pvns)", "vns", "Variable neighbourhood search. Pvns is the chance that a child is improved by it."),
)


def look_up(text: str) -> list[Term]:
    return [term for term in TERMS if text.strip().casefold() in f"{term.name} {term.meaning}".casefold()]
