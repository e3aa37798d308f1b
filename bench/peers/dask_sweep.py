"""A trivial function over many points on Dask distributed, with a worker process for each core.

Starting the cluster is left out of the time printed, and nothing is stored or written.

Usage: dask_sweep.py POINTS POINTS_PER_TASK
"""
import json
import os
import sys
import time

from distributed import Client


def trial(x: int) -> dict[str, float]:
    return {"y": x * 0.5}


def batch(points: range) -> list[dict[str, float]]:
    return [trial(x) for x in points]


if __name__ == "__main__":
    count, size = int(sys.argv[1]), int(sys.argv[2])
    cores = len(os.sched_getaffinity(0))
    with Client(n_workers=cores, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as client:
        client.gather(client.map(trial, range(-100, 0)))
        began = time.perf_counter()
        if size == 1:
            results = client.gather(client.map(trial, range(count)))
        else:
            tasks = client.map(batch, [range(first, min(first + size, count)) for first in range(0, count, size)])
            results = [result for part in client.gather(tasks) for result in part]
        print(json.dumps({"ns_per_point": 1e9 * (time.perf_counter() - began) / len(results)}))
