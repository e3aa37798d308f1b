"""One outbreak in a well-mixed population. SweepCluster seeds `random` before each call."""

import random


def simulate(rate: float, people: int) -> "dict[str, float]":
    """`rate` is the number of infections for each recovery, at first."""
    ill = peak = min(5, people)
    healthy = people - ill
    while ill > 0:
        spread = rate * healthy / people
        if random.random() < spread / (spread + 1):
            healthy, ill = healthy - 1, ill + 1
        else:
            ill -= 1
        peak = max(peak, ill)
    return {"infected": 1 - healthy / people, "peak": peak / people}
