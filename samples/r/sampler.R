# Gibbs sampling for two standard normals with correlation 0.5. It reads the environment, and writes to standard output.
# mcmc-assert run --expect x=0 --expect xy=0.5 --tol 0.05 --alpha 1e-6 -- Rscript sampler.R
set.seed(as.integer(Sys.getenv("MCMC_RUN_SEED")))
draws <- as.integer(Sys.getenv("MCMC_DRAWS"))
x <- y <- numeric(draws)
last <- rnorm(1, 0, 2)
for (i in seq_len(draws)) {
  x[i] <- rnorm(1, 0.5 * last, sqrt(0.75))
  y[i] <- last <- rnorm(1, 0.5 * x[i], sqrt(0.75))
}
write.csv(data.frame(x, y, xy = x * y), row.names = FALSE)
