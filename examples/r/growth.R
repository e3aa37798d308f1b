# A Ricker population in a noisy environment. SweepCluster calls set.seed before each call.
grow <- function(noise) {
  size <- 100
  for (year in 1:200) {
    size <- rpois(1, size * exp(0.1 * (1 - size / 100) + rnorm(1, sd = noise)))
  }
  c(size = size, extinct = size == 0)
}
