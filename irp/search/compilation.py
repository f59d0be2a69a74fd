"""The one-off compilation of the kernels, kept apart so that it never counts as search time."""

from threading import Event, Lock

from irp.model import Customer, Instance, Parameters, Replacement, Supplier
from irp.search.evolution import evolve

_lock = Lock()
_ready = Event()


def kernels_ready() -> bool:
    return _ready.is_set()


def compile_kernels() -> None:
    """Compile every kernel, or load it from the cache on disk, by running one generation on a tiny instance."""
    with _lock:
        if not _ready.is_set():
            supplier = Supplier(x=0, y=0, start=1, production=1, holding=0)
            customer = Customer(name="A", x=1, y=0, start=0, maximum=1, demand=1, holding=0)
            instance = Instance(supplier=supplier, customers=(customer,), periods=1, capacity=1)
            for replacement in Replacement:
                list(evolve(instance, Parameters(population=2, generations=1, pvns=1, replacement=replacement)))
            _ready.set()
