/* The model `tags` with its defaults, in plain C. Usage: tags TAGS TRIALS */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

int main(int argc, char **argv) {
    if (argc != 3) return 2;
    const int tags = atoi(argv[1]), trials = atoi(argv[2]), steps = 10000;
    double open[64], closed[64], shares[64] = {0}, given = 0;
    clock_t began = clock();
    for (int trial = 0; trial < trials; trial++) {
        for (int k = 0; k < tags; k++) open[k] = drand48() / tags, closed[k] = 1.0 / tags - open[k];
        for (int step = 0; step < steps; step++) {
            double tolerant = 0, total = 0, kin = 0;
            for (int k = 0; k < tags; k++) {
                double share = open[k] + closed[k];
                tolerant += open[k], total += share, kin += closed[k] * share, shares[k] += share;
            }
            given += tolerant + kin;
            double base = 2 - total + tolerant - 0.9 * (tolerant + kin / total);
            for (int k = 0; k < tags; k++) {
                double t = open[k], u = closed[k];
                open[k] = t * (base + u - 0.1) + 0.01 * u, closed[k] = u * (base + u - 0.1 * (t + u) - 0.01);
            }
        }
    }
    double work = (double)trials * steps, seconds = (double)(clock() - began) / CLOCKS_PER_SEC;
    printf("{\"donation_rate\": %f, \"share\": %f, \"ns_per_step\": %f}\n", given / work, shares[0] / work, 1e9 * seconds / work);
}
