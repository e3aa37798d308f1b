/* The typed campaigns of bench/campaigns in C. Usage: equations lorenz|vectors|pendulum|noise TRIALS */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { STEPS = 20000, CHAINS = 3 };
#ifdef __AVX512F__
enum { WIDTH = 8 };
#else
enum { WIDTH = 4 };
#endif
typedef double vector __attribute__((vector_size(WIDTH * sizeof(double))));

/* One Runge-Kutta step of the Lorenz system, for numbers or vectors. */
#define LORENZ(type, x, y, z, rho) { \
    type u = x, v = y, w = z, du = 0 * x, dv = du, dw = du; \
    _Pragma("GCC unroll 4") for (int stage = 0; stage < 4; stage++) { \
        type a = 10 * (v - u), b = u * (rho - w) - v, c = u * v - 8.0 / 3 * w; \
        double weight = stage % 3 ? 2 : 1, reach = stage < 2 ? 0.005 : 0.01; \
        du = stage ? du + weight * a : a, dv = stage ? dv + weight * b : b, dw = stage ? dw + weight * c : c; \
        u = x + reach * a, v = y + reach * b, w = z + reach * c; \
    } \
    x += 0.01 / 6 * du, y += 0.01 / 6 * dv, z += 0.01 / 6 * dw; }

static double lorenz(double share) {
    double x = 1, y = 1, z = 1, rho = 20 + 20 * share, sum = 0;
    for (int step = 0; step < STEPS; step++) {
        sum += z;
        LORENZ(double, x, y, z, rho)
    }
    return sum;
}

static double vectors(double share) {
    vector x[CHAINS], y[CHAINS], z[CHAINS], rho[CHAINS], sum = {0};
    for (int lane = 0; lane < CHAINS * WIDTH; lane++) {
        int chain = lane / WIDTH, i = lane % WIDTH;
        x[chain][i] = y[chain][i] = z[chain][i] = 1, rho[chain][i] = 20 + 20 * share + 1e-6 * lane;
    }
    for (int step = 0; step < STEPS; step++)
        _Pragma("GCC unroll 3") for (int chain = 0; chain < CHAINS; chain++) {
            sum += z[chain];
            LORENZ(vector, x[chain], y[chain], z[chain], rho[chain])
        }
    double total = 0;
    for (int i = 0; i < WIDTH; i++) total += sum[i];
    return total;
}

static double pendulum(double share) {
    const double dt = 0.02, drive = 0.9 + 0.6 * share;
    double x = 0.2, v = 0, sum = 0;
    for (int step = 0; step < STEPS; step++) {
        double t = step * dt, midway = drive * cos(2.0 / 3 * (t + dt / 2));
        double a1 = drive * cos(2.0 / 3 * t) - sin(x) - 0.5 * v, v2 = v + dt / 2 * a1;
        double a2 = midway - sin(x + dt / 2 * v) - 0.5 * v2, v3 = v + dt / 2 * a2;
        double a3 = midway - sin(x + dt / 2 * v2) - 0.5 * v3, v4 = v + dt * a3;
        double a4 = drive * cos(2.0 / 3 * (t + dt)) - sin(x + dt * v3) - 0.5 * v4;
        sum += v;
        x += dt / 6 * (v + 2 * v2 + 2 * v3 + v4), v += dt / 6 * (a1 + 2 * a2 + 2 * a3 + a4);
    }
    return sum;
}

static double uniform(void) {
    static uint64_t state = 1;
    state = state * 6364136223846793005u + 1442695040888963407u;
    return ((state >> 12) + 0.5) * 0x1p-52;
}

static double noise(double share) {
    double x = 0, sum = 0;
    for (int step = 0; step < STEPS; step++) {
        sum += x * x;
        x += -(0.5 + share) * x * 0.01 + 0.03 * sqrt(-2 * log(uniform())) * cos(2 * M_PI * uniform());
    }
    return sum;
}

int main(int argc, char **argv) {
    if (argc != 3) return 2;
    char kind = argv[1][0];
    double (*run)(double) = kind == 'l' ? lorenz : kind == 'v' ? vectors : kind == 'p' ? pendulum : noise;
    int lanes = run == vectors ? CHAINS * WIDTH : 1, calls = atoi(argv[2]) / lanes;
    double total = 0, steps = (double)calls * lanes * STEPS;
    clock_t began = clock();
    for (int call = 0; call < calls; call++) total += run((double)call / calls);
    printf("{\"mean\": %f, \"ns_per_step\": %f}\n", total / steps, 1e9 * (clock() - began) / CLOCKS_PER_SEC / steps);
}
