# The eight schools in nimble, with its default samplers. Compiling takes far longer than sampling, so this writes one
# long run for `mcmc-assert check`. The arguments are the variant and the file to write. The variant is "correct",
# "centred", or "faulty", which gives a deviation where BUGS takes a precision.
suppressMessages(library(nimble))
args <- commandArgs(trailingOnly = TRUE)
centred <- args[1] == "centred"

code <- nimbleCode({
  mu ~ dnorm(0, mu_precision)
  tau ~ T(dt(0, sigma = 5, df = 1), 0, )
  for (j in 1:8) {
    if (centred) {
      theta[j] ~ dnorm(mu, sd = tau)
    } else {
      raw[j] ~ dnorm(0, 1)
      theta[j] <- mu + tau * raw[j]
    }
    y[j] ~ dnorm(theta[j], sd = sigma[j])
  }
})
constants <- list(sigma = c(15, 10, 16, 11, 9, 11, 10, 18), mu_precision = if (args[1] == "faulty") 5 else 1 / 25)
start <- function() {
  c(list(mu = rnorm(1, 0, 5), tau = runif(1, 1, 10)), setNames(list(rnorm(8)), if (centred) "theta" else "raw"))
}

set.seed(1)
chains <- nimbleMCMC(
  code, constants, data = list(y = c(28, 8, -3, 7, -1, 1, 18, 12)), inits = start, monitors = c("mu", "tau", "theta"),
  nchains = 4, niter = 501000, nburnin = 1000, thin = 10, progressBar = FALSE
)
draws <- do.call(rbind, lapply(seq_along(chains), function(i) cbind(chain = i, signif(chains[[i]], 7))))
write.csv(draws, args[2], row.names = FALSE)
