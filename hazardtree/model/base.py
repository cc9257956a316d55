"""The base class and the field types that all parts of a model share."""

import msgspec

Quantity = float | str
"""A number, or a formula of parameters and `mission_time`, such as "2 * pump_rate"."""

HOURS_PER_YEAR = 8760.0


class Part(msgspec.Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    """An immutable part of a model. Its fields are the keys of the model file."""
