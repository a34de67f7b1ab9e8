# Build the glue first, with the flags that pkg-config gives:
#   PKG_CPPFLAGS=$(pkg-config --cflags libkernels) PKG_LIBS=$(pkg-config --libs libkernels) \
#     R CMD SHLIB r_glue.c
dyn.load(paste0("r_glue", .Platform$dynlib.ext))

lk <- function(name, x, options = "{}") {
  results <- if (startsWith(name, "rolling_")) length(x) else 1
  .Call("statistic", name, options, as.double(x), results)
}

ozone <- airquality$Ozone
stopifnot(all.equal(lk("mad_scaled", ozone), mad(ozone, constant = 1 / qnorm(0.75), na.rm = TRUE)))
cat("means:", lk("rolling_mean", ozone[1:7], '{"window": 2}'), "\n")
