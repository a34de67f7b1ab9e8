# Build the glue first, with the flags that pkg-config gives:
#   PKG_CPPFLAGS=$(pkg-config --cflags libkernels) PKG_LIBS=$(pkg-config --libs libkernels) \
#     R CMD SHLIB r_glue.c
dyn.load(paste0("r_glue", .Platform$dynlib.ext))

# Columns are matched to the function's inputs by name, or else in their order.
lk <- function(name, ..., options = "{}") {
  columns <- lapply(list(...), as.double)
  given <- if (is.null(names(columns))) character(length(columns)) else names(columns)
  given[given == ""] <- setdiff(.Call("inputs_of", name), given)[seq_len(sum(given == ""))]
  fields <- .Call("statistic", name, options, setNames(columns, given))
  if (length(fields) == 1) fields[[1]] else fields
}

ozone <- airquality$Ozone
stopifnot(all.equal(lk("mad_scaled", ozone), mad(ozone, constant = 1 / qnorm(0.75), na.rm = TRUE)))
cat("means:", lk("rolling_mean", ozone[1:7], options = '{"window": 2}'), "\n")

# The log-rank test of the two arms of a leukaemia trial, beside R's own.
library(survival)
test <- with(aml, lk("logrank", time, status, group = x))
theirs <- survdiff(Surv(time, status) ~ x, aml)
stopifnot(all.equal(test$statistic, theirs$chisq), all.equal(test$expected, theirs$exp))
cat("log-rank p:", round(test$pvalue, 4), "\n")
