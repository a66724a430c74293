# mcmc::metrop on Gamma(3, 1), walking on the log scale: E[x] = 3.
# The planted fault leaves out the Jacobian of that change of scale, which gives Gamma(2, 1).
args <- commandArgs(trailingOnly = TRUE)
jacobian <- c(correct = 1, faulty = 0)[[args[1]]]
set.seed(as.integer(args[2]))
log_density <- function(u) 2 * u - exp(u) + jacobian * u
run <- mcmc::metrop(log_density, initial = rnorm(1), nbatch = as.integer(args[3]), scale = 1.4)
write.csv(data.frame(x = exp(run$batch[, 1])), args[4], row.names = FALSE)
