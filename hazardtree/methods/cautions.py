"""Warnings about how a valid model may mislead."""

import math
from collections.abc import Iterator

from hazardtree.methods.problem import Problem
from hazardtree.model.faults import Fault
from hazardtree.model.leaves import Inspection, PeriodicTest, Repairable
from hazardtree.model.messages import fault_in


def cautions(problem: Problem) -> Iterator[Fault]:
    for event in problem.events:
        if isinstance(event.model, Inspection) and event.model.found == 0:
            bound = -math.expm1(math.log(0.05) / event.model.examined)
            complaint = (
                f"it was found in none of {event.model.examined}, and counts as 0. "
                f"Its probability may be as high as {bound:.3g} (95% upper bound)"
            )
            yield fault_in(event, "none-found", complaint, "model")
        if event.gate == "xor" and len(event.inputs) > 2:
            complaint = (
                "its XOR gate occurs when any odd number of its inputs do, not only when exactly one does"
            )
            yield fault_in(event, "xor-parity", complaint, "gate")
    if any(isinstance(leaf.model, Repairable | PeriodicTest) for leaf in problem.leaves):
        message = (
            "Repairable and tested leaves give their unavailability at the end of the mission time, not "
            "their chance of failing during it. The curve over time gives the average and the peak."
        )
        yield Fault("unavailability", message)
