# Gibbs sampling for two standard normals with correlation 0.5, as a resident worker: it starts once, and makes many runs.
# mcmc-assert run --worker --expect x=0 --expect xy=0.5 --tol 0.05 --alpha 1e-6 -- Rscript worker.R
run <- function(seed, draws, output) {
  set.seed(seed)
  x <- y <- numeric(draws)
  last <- rnorm(1, 0, 2)
  for (i in seq_len(draws)) {
    x[i] <- rnorm(1, 0.5 * last, sqrt(0.75))
    y[i] <- last <- rnorm(1, 0.5 * x[i], sqrt(0.75))
  }
  write.csv(data.frame(x, y, xy = x * y), output, row.names = FALSE)
}

say <- function(...) {
  writeLines(paste("@mcmc", ...))
  flush(stdout())
}

say("hello 1")
input <- file("stdin", "r")
while (length(line <- readLines(input, 1)) > 0) {
  words <- strsplit(line, " ", fixed = TRUE)[[1]]
  run(as.integer(words[3]), as.integer(words[4]), paste(words[-(1:4)], collapse = " "))
  say("done", words[2])
}
