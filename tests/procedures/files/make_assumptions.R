# Writes samples.csv (synthetic scores) and assumptions.csv (R's results for them). Run it in this folder.
library(nortest)
set.seed(2024)
# Multiples of 1/64 are exact in binary, so R's ranks see the true ties.
design <- function(name, sizes, draw) {
  group <- rep(seq_along(sizes), sizes)
  data.frame(data = name, group = group, score = round(64 * draw(length(group), group)) / 64)
}
samples <- rbind(
  design("small", c(3, 4, 5, 6, 11, 12), function(n, g) rnorm(n, g, g)),
  design("skewed", c(20, 31, 130), function(n, g) g * rexp(n)),
  design("ties", c(9, 10, 15, 16), function(n, g) rbinom(n, 4, g / 5)),
  design("with_two", c(2, 7, 8), function(n, g) rnorm(n, 0, 3)),
  design("near_normal", c(8, 15, 25, 40), function(n, g) qnorm(ave(g, g, FUN = ppoints)) + rnorm(n, 0, 0.5 / g))
)
write.csv(samples, "samples.csv", row.names = FALSE, quote = FALSE)

without_zero <- function(x, correction) {
  n <- length(x)
  d <- sort(x - median(x))
  m <- ceiling(n / 2)
  d <- if (n %% 2) d[-m] else c(d[-c(m, m + 1)], (d[m + 1] - d[m]) / if (correction) 1 else sqrt(2))
  abs(d) * if (correction) sqrt((n - 1) / n) else 1
}
levene <- function(parts, deviations) {
  table <- anova(lm(values ~ ind, stack(lapply(parts, deviations))))
  list(statistic = table[1, "F value"], p.value = table[1, "Pr(>F)"])
}
row <- function(key, test, group = NA) data.frame(key, group, statistic = unname(test$statistic), p = test$p.value)
explained <- function(fit, chance) {
  f <- summary(fit)$fstatistic
  gap <- function(lambda) pf(f[1], f[2], f[3], lambda) - chance
  lambda <- if (gap(0) < 0) 0 else uniroot(gap, c(0, 1000), tol = 1e-12)$root
  lambda / (lambda + nobs(fit))
}
results <- function(d) {
  g <- factor(d$group)
  parts <- split(d$score, g)
  fit <- lm(d$score ~ g)
  e <- d$score - ave(d$score, g)
  bp <- length(e) * summary(lm(e^2 ~ g))$r.squared
  by_group <- function(key, test, fewest) {
    do.call(rbind, lapply(names(parts)[lengths(parts) >= fewest], function(i) row(key, test(parts[[i]]), i)))
  }
  cbind(data = d$data[1], rbind(
    row("levene_mean", levene(parts, function(x) abs(x - mean(x)))),
    row("levene_median", levene(parts, function(x) abs(x - median(x)))),
    row("levene_zero_removal", levene(parts, function(x) without_zero(x, FALSE))),
    row("levene_zero_correction", levene(parts, function(x) without_zero(x, TRUE))),
    row("breusch_pagan", list(statistic = bp, p.value = pchisq(bp, nlevels(g) - 1, lower.tail = FALSE))),
    row("fligner_killeen", fligner.test(parts)),
    row("bartlett", bartlett.test(parts)),
    row("shapiro_residuals", shapiro.test(e)),
    row("lilliefors_residuals", lillie.test(e)),
    row("pearson_residuals", pearson.test(e)),
    by_group("shapiro_by_group", shapiro.test, 3),
    by_group("lilliefors_by_group", lillie.test, 5),
    row("effect_ci_low", list(statistic = explained(fit, 0.975), p.value = NA)),
    row("effect_ci_high", list(statistic = explained(fit, 0.025), p.value = NA))
  ))
}
write.csv(do.call(rbind, lapply(split(samples, samples$data), results)), "assumptions.csv", row.names = FALSE, quote = FALSE)
