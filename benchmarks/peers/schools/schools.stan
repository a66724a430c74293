// The eight schools (Rubin 1981), with the priors of posteriordb's eight_schools_noncentered.
// One program holds three variants, so that it is compiled once.
data {
  int<lower=0, upper=1> centred;  // 1 samples the effects themselves, whose funnel NUTS cannot enter
  real<lower=0> mu_scale;         // 5. The planted fault gives the variance, 25, where Stan takes the deviation
}
transformed data {
  vector[8] y = [28, 8, -3, 7, -1, 1, 18, 12]';
  vector[8] sigma = [15, 10, 16, 11, 9, 11, 10, 18]';
}
parameters {
  real mu;
  real<lower=0> tau;
  vector[8] raw;
}
transformed parameters {
  vector[8] theta = centred ? raw : mu + tau * raw;
}
model {
  mu ~ normal(0, mu_scale);
  tau ~ cauchy(0, 5);
  raw ~ normal(centred ? mu : 0, centred ? tau : 1);
  y ~ normal(theta, sigma);
}
