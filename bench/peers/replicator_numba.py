"""The replicator trials of the cost figure in Numba, on one thread. Compiling is left out of the time printed.

Usage: replicator_numba.py C EPSILON STARTS
"""
import json
import sys
import time

import numba
import numpy as np


@numba.njit(fastmath=True)
def ensemble(c: float, epsilon: float, starts: int) -> tuple[float, float, float, int]:
    donation, tolerant, asymmetry, work = 0.0, 0.0, 0.0, 0
    for _ in range(starts):
        p1, p2, p3, p4 = np.random.dirichlet(np.ones(4))
        steps = np.random.randint(100, 10001)
        refused_sum, tolerant_sum, red_sum = 0.0, 0.0, 0.0
        for _ in range(steps):
            red, blue = p1 + p3, p2 + p4
            refused = p3 * blue + p4 * red
            refused_sum += refused
            tolerant_sum += p1 + p2
            red_sum += red
            base = 2 - (red + blue) + (1 - c) * refused
            p1, p2, p3, p4 = (
                p1 * (base - p4) + epsilon * p3,
                p2 * (base - p3) + epsilon * p4,
                p3 * (base - p4 + c * blue - epsilon),
                p4 * (base - p3 + c * red - epsilon),
            )
        donation += 1 - refused_sum / steps
        tolerant += tolerant_sum / steps
        asymmetry += abs(2 * red_sum / steps - 1)
        work += steps
    return donation / starts, tolerant / starts, asymmetry / starts, work


cost, drift = float(sys.argv[1]), float(sys.argv[2])
ensemble(cost, drift, 1)
began = time.perf_counter()
*measures, all_steps = ensemble(cost, drift, int(sys.argv[3]))
print(json.dumps({"measures": measures, "ns_per_step": 1e9 * (time.perf_counter() - began) / all_steps}))
