"""Plain forms: the functions again, as ordinary formulas, for a copy that recalculates with no add-in.

Each function's form stands beside it. This folder has their vocabulary, and the parts that they share.
"""

from importlib import import_module


def load_parts() -> None:
    """Import the parts that the plain forms share.

    A cell formula never needs the parts, so they wait until a copy is made.
    """
    for topic in ("arithmetic", "ranges", "records", "charts", "durations", "areas", "envelope", "moisture"):
        import_module(f"{__name__}.{topic}")
