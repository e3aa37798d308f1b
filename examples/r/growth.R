# A Ricker population in a noisy environment. Prints its result as one line of JSON.
arguments <- as.numeric(commandArgs(trailingOnly = TRUE))
noise <- arguments[1]
set.seed(arguments[2])

size <- 100
for (year in 1:200) {
  size <- rpois(1, size * exp(0.1 * (1 - size / 100) + rnorm(1, sd = noise)))
}

cat(sprintf('{"size": %.17g, "extinct": %d}\n', size, size == 0))
