# R's side of paper_trial_validation.py. Arguments: the file of trials, and the file to write.
library(survival)
paths <- commandArgs(trailingOnly = TRUE)
times <- c(2, 4, 6)
tau <- 6

# The area up to tau under step functions that start at `start`, one in each row of `values`.
area <- function(time, values, start) {
  widths <- diff(pmin(c(0, time, Inf), tau))
  drop(cbind(start, values) %*% widths)
}

curve <- function(d, sampled) {
  fit <- survfit(Surv(entry, time, cause > 0) ~ 1, d, weights = w, id = row, robust = sampled,
                 influence = sampled)
  at <- summary(fit, times = times)
  mean <- summary(fit, rmean = tau)$table
  se <- if (sampled) sqrt(sum(area(fit$time, fit$influence.surv, 0)^2)) else mean[["se(rmean)"]]
  list(survival = cbind(at$surv, at$std.err), rmst = cbind(area(fit$time, t(fit$surv), 1), se))
}

# Each arm less the first, after averaging the last row of `part` over the strata.
standardized <- function(d, cells, part) {
  share <- tapply(d$w, d$stratum, sum) / sum(d$w)
  column <- function(j) apply(cells, 1:2, function(cell) tail(cell[[1]][[part]][, j], 1))
  mean <- drop(column(1) %*% share)
  variance <- drop(column(2)^2 %*% share^2)
  cbind(mean[-1] - mean[1], sqrt(variance[-1] + variance[1]))
}

cox <- function(d, sampled, ties, stratified) {
  model <- Surv(entry, time, cause > 0) ~ factor(arm)
  if (stratified) model <- update(model, . ~ . + strata(stratum))
  fit <- coxph(model, d, weights = w, id = row, robust = sampled, ties = ties, eps = 1e-12,
               toler.chol = 1e-14)
  cbind(exp(coef(fit)), exp(coef(fit)) * sqrt(diag(vcov(fit))))
}

competing <- function(d) {
  fit <- survfit(Surv(entry, time, factor(cause, 0:2)) ~ 1, d, weights = w, id = row,
                 influence = TRUE)
  at <- summary(fit, times = times)
  shown <- fit$n.event[, 2] > 0 & fit$time <= tau
  lost <- d$w * area(fit$time, fit$influence.pstate[, -1, 2], 0)
  list(incidence = cbind(at$pstate[, 2], at$std.err[, 2]),
       table = cbind(fit$pstate[shown, 2], fit$std.err[shown, 2]),
       lost = cbind(summary(fit, rmean = tau)$table[2, "rmean"], sqrt(sum(lost^2))))
}

analyse <- function(d) {
  kind <- d$kind[1]
  sampled <- startsWith(kind, "sampling")
  if (kind == "count") d <- transform(d[rep(seq_len(nrow(d)), d$w), ], w = 1)
  d$row <- seq_len(nrow(d))
  cells <- tapply(d$row, d[c("arm", "stratum")], function(rows) curve(d[rows, ], sampled))
  found <- c(curve(d, sampled), competing(d))
  found$strata <- standardized(d, cells, "rmst")
  found$landmark <- standardized(d, cells, "survival")
  for (ties in c("efron", "breslow")) {
    found[[ties]] <- cox(d, sampled, ties, FALSE)
    found[[paste(ties, "strata")]] <- cox(d, sampled, ties, TRUE)
  }
  if (kind %in% c("plain", "count")) {
    found$logrank <- cbind(survdiff(Surv(time, cause > 0) ~ arm + strata(stratum), d)$chisq, NA)
  }
  values <- unname(do.call(rbind, found))
  data.frame(id = d$id[1], key = rep(names(found), sapply(found, nrow)), estimate = values[, 1],
             se = values[, 2])
}

trials <- read.csv(paths[1])
write.csv(do.call(rbind, lapply(split(trials, trials$id), analyse)), paths[2], row.names = FALSE)
cat(sprintf("survival %s on R %s", packageVersion("survival"), getRversion()))
