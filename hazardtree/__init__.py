"""Hazard-tree (fault-tree) models and their analysis.

The names in `__all__` are the library's public interface. Every other module is internal.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from hazardtree.library import InputError, analyze, graph, read, write

__all__ = ["InputError", "analyze", "graph", "read", "write"]
__version__ = "0.2.0"


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that the web server does not import the compiler with the model types.
    if name in __all__:
        return getattr(importlib.import_module("hazardtree.library"), name)
    raise AttributeError(f"module 'hazardtree' has no attribute {name!r}")
