/* The model `lattice` with its defaults, in plain C. Usage: lattice TRIALS */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { SIZE = 64, GENERATIONS = 1000 };
static const int ROW[8] = {-1, -1, -1, 0, 0, 1, 1, 1}, COLUMN[8] = {-1, 0, 1, -1, 1, -1, 0, 1};
static int cells[SIZE * SIZE], next[SIZE * SIZE], scores[SIZE * SIZE], around[SIZE * SIZE][8];

static int below(int count) {
    static uint64_t state = 1;
    state = state * 6364136223846793005u + 1442695040888963407u;
    return (state >> 32) * count >> 32;
}

int main(int argc, char **argv) {
    if (argc != 2) return 2;
    const int trials = atoi(argv[1]);
    for (int i = 0; i < SIZE * SIZE * 8; i++)
        around[i / 8][i % 8] = (i / 8 / SIZE + ROW[i % 8] + SIZE) % SIZE * SIZE + (i / 8 + COLUMN[i % 8] + SIZE) % SIZE;
    long gifts = 0;
    clock_t began = clock();
    for (int generation = 0; generation < trials * GENERATIONS; generation++) {
        for (int i = 0; generation % GENERATIONS == 0 && i < SIZE * SIZE; i++) cells[i] = below(4);
        for (int i = 0; i < SIZE * SIZE; i++) {
            int kin = 0, received = 0;
            for (int k = 0; k < 8; k++) {
                int other = cells[around[i][k]], same = !((other ^ cells[i]) & 1);
                kin += same, received += same || other < 2;
            }
            int given = cells[i] < 2 ? 8 : kin;
            scores[i] = 10 * received - given, gifts += given;
        }
        for (int i = 0; i < SIZE * SIZE; i++) {
            int top = scores[i] + 1, equals = 0, best[8];
            for (int k = 0; k < 8; k++) {
                int other = around[i][k];
                if (scores[other] > top) top = scores[other], equals = 0;
                if (scores[other] == top) best[equals++] = cells[other];
            }
            int strategy = equals ? best[below(equals)] : cells[i];
            next[i] = strategy > 1 && below(100) == 0 ? strategy & 1 : strategy;
        }
        memcpy(cells, next, sizeof cells);
    }
    double work = (double)trials * GENERATIONS * SIZE * SIZE, seconds = (double)(clock() - began) / CLOCKS_PER_SEC;
    printf("{\"donation_rate\": %f, \"ns_per_cell\": %f}\n", gifts / work / 8, 1e9 * seconds / work);
}
