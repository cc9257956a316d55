"""A small table to start from, which shows the usual columns in use."""

from hazardtree.formats.sheets import Table

TEMPLATE = Table(
    ("id", "label", "gate", "k", "inputs", "probability", "rate", "error_factor", "category"),
    [
        ("FLOOD", "The sump overflows", "and", None, "INFLOW DRAINAGE", None, None, None, None),
        ("INFLOW", "Heavy inflow of water", None, None, None, 0.05, None, 3, "environment"),
        ("DRAINAGE", "Drainage fails", "or", None, "POWER PUMPS VALVE", None, None, None, None),
        ("POWER", "Power is lost", None, None, None, 0.002, None, None, "machine"),
        ("VALVE", "The outlet valve is left shut", None, None, None, 0.001, None, 5, "human"),
        ("PUMPS", "Two of the three pumps fail", "atleast", 2, "P1 P2 P3", None, None, None, None),
        ("P1", "Pump 1 fails", None, None, None, None, 4e-6, None, "machine"),
        ("P2", "Pump 2 fails", None, None, None, None, 4e-6, None, "machine"),
        ("P3", "Pump 3 fails", None, None, None, None, 4e-6, None, "machine"),
    ],
)
