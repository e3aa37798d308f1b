"""The Lorenz sweep in Numba, on one thread. Compiling is left out of the time printed."""
import json
import time

import numba


@numba.njit(fastmath=True)
def rates(x: float, y: float, z: float, rho: float) -> tuple[float, float, float]:
    return 10 * (y - x), x * (rho - z) - y, x * y - 8 / 3 * z


@numba.njit(fastmath=True)
def sweep(trials: int, steps: int) -> float:
    total, dt = 0.0, 0.01
    for trial in range(trials):
        x, y, z, rho = 1.0, 1.0, 1.0, 20 + 20 * trial / trials
        for _ in range(steps):
            total += z
            a = rates(x, y, z, rho)
            b = rates(x + dt / 2 * a[0], y + dt / 2 * a[1], z + dt / 2 * a[2], rho)
            c = rates(x + dt / 2 * b[0], y + dt / 2 * b[1], z + dt / 2 * b[2], rho)
            d = rates(x + dt * c[0], y + dt * c[1], z + dt * c[2], rho)
            x += dt / 6 * (a[0] + 2 * b[0] + 2 * c[0] + d[0])
            y += dt / 6 * (a[1] + 2 * b[1] + 2 * c[1] + d[1])
            z += dt / 6 * (a[2] + 2 * b[2] + 2 * c[2] + d[2])
    return total / trials / steps


sweep(1, 1)
began = time.perf_counter()
mean = sweep(2000, 20000)
print(json.dumps({"mean": mean, "ns_per_step": 1e9 * (time.perf_counter() - began) / 4e7}))
