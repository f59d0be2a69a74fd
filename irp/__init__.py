"""IRP Lab: the Inventory Routing Problem, solved and shown. docs/python.md describes the names here."""

import lazy_loader

# The names are listed in __init__.pyi and imported on first use, so that `irp --help` need not load Numba.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
