# Times R's diagnostics on four chains of little-endian doubles, and prints the results as one line of JSON.
path <- commandArgs(trailingOnly = TRUE)[1]
draws <- matrix(readBin(path, "double", file.size(path) / 8, endian = "little"), ncol = 4)

diagnose <- function() c(posterior::rhat(draws), posterior::ess_bulk(draws), posterior::ess_tail(draws))
geyer <- function() mean(sapply(1:4, function(chain) mcmc::initseq(draws[, chain])$var.con))
seconds <- function(work) median(replicate(5, system.time(work())[["elapsed"]]))

# The first calls also load the packages, so they are not timed.
values <- c(diagnose(), geyer())
cat(sprintf(
  '{"Versions": "R %s, posterior %s, mcmc %s", "DiagnosticsSeconds": %g, "GeyerSeconds": %g, "Values": [%s]}\n',
  getRversion(), packageVersion("posterior"), packageVersion("mcmc"), seconds(diagnose), seconds(geyer),
  paste(sprintf("%.17g", values), collapse = ", ")))
