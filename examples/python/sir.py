"""One outbreak in a well-mixed population. Prints its result as one line of JSON."""
import argparse
import json
import random

parser = argparse.ArgumentParser()
parser.add_argument("--rate", type=float, required=True, help="infections for each recovery, at first")
parser.add_argument("--people", type=int, required=True)
parser.add_argument("--seed", type=int, required=True)
arguments = parser.parse_args()
random.seed(arguments.seed)

people = arguments.people
ill = peak = min(5, people)
healthy = people - ill
while ill > 0:
    spread = arguments.rate * healthy / people
    if random.random() < spread / (spread + 1):
        healthy, ill = healthy - 1, ill + 1
    else:
        ill -= 1
    peak = max(peak, ill)

print(json.dumps({"infected": 1 - healthy / people, "peak": peak / people}))
