# Tests the installed R package, from a copy of this folder.
library(bracket)
pdf(NULL)

same <- function(found, expected) {
  if (!identical(found, expected)) stop(deparse(found, control = "digits17"), " is not expected")
}
fails <- function(call, pattern) {
  error <- tryCatch(call, error = identity)
  stopifnot(inherits(error, "error"))
  if (!grepl(pattern, conditionMessage(error))) stop(error)
  invisible(error)
}
zurich <- "Z\u00fcrich"

# The table has the numbers of the JSON, for every kind of result.
counts <- read.csv("kinds.csv", encoding = "UTF-8")
counts$site <- factor(counts$site, c(zurich, "Bern", "Aarau"))
warned <- NULL
results <- withCallingHandlers(run("kinds.bracket", counts), bracket_warning = function(w) {
  warned <<- c(warned, conditionMessage(w))
  invokeRestart("muffleWarning")
})
stopifnot(grepl("^kinds.bracket:15:11: warning: this test leaves out.*add 'bins", warned[1]))
table <- as.data.frame(results)
same(tidy(results), table)
stopifnot(setequal(table$kind, c("bound", "subgroup", "test", "estimate", "sweep", "breakdown")))
for (result in results$json$results) {
  rows <- table[table$name == result$name & table$scenario == result$scenario, ]
  parts <- if (length(result$points)) result$points else c(list(result), result$subgroups)
  same(rows$status, vapply(parts, function(part) part$status, ""))
  for (i in seq_along(parts)) {
    for (key in intersect(names(parts[[i]]), c("lower", "upper", "se", "value", "p_value"))) {
      same(rows[i, key], c(parts[[i]][[key]], if (key == "lower") -Inf else Inf)[1])
    }
  }
}
same(table$interval_upper[table$name == "everyone"][1], Inf)
same(table$reject[table$name == "fit"], c(FALSE, TRUE))
stopifnot(is.na(table$lower[table$status == "refuted"]))

# Subgroups follow the factor.
subgroups <- head(table[table$kind == "subgroup", ], 2)
same(subgroups$subgroup, paste("G =", c(zurich, "Aarau")))
same(round(subgroups$lower, 9), c(0.3, 0.1))

# Printing, plots and the report.
stopifnot(any(grepl("helped +baseline +0.2000 ", capture.output(results))))
same(capture.output(summary(results)), capture.output(results))
same(unique(plot(results)$name), c("-stay", "everyone", "helped", "gap"))
same(round(plot(results, "defiers", main = "Defiers")$upper, 9), c(0.2, 0.3))
stopifnot(grepl("^helped \\(reversed, refuted", bracket:::row_labels(plot(results, "helped"))[2]))
fails(plot(results, "fit"), "this plan has -stay, everyone")
knitted <- function(format) {
  knitr::opts_knit$set(rmarkdown.pandoc.to = format)
  knitr::knit(text = c("```{r}", "report(results)", "```"), quiet = TRUE)
}
stopifnot(
  grepl("srcdoc=\"&lt;![^\"\n]*Every kind of result[^\"\n]*\"></iframe>", knitted("html")),
  grepl("0.2000", knitted("latex")), !grepl("iframe", knitted("latex"))
)

# Columns of every type survive.
frame <- data.frame(
  id = 1:4,
  x = c(0.1 + 0.2, 1 / 3e100, NA, 1),
  flag = c(TRUE, FALSE, NA, TRUE),
  day = as.Date(c("2020-03-31", "2020-04-01", NA, "2019-01-01")),
  time = as.POSIXct(c("2020-03-31 23:30", rep("2020-04-01 00:00", 3)), "America/New_York"),
  place = c("a\nb", NA, "\u6771\u4eac, \"a\"", "Refused"),
  grade = ordered(c("low", "high", NA, "mid"), c("low", "mid", "high")),
  dose = factor(c(10, 0, 10, 20)),
  answer = haven::labelled_spss(c(1, 2, 8, 9), c(No = 1, Yes = 2, Refused = 8), na_values = 9),
  tagged = haven::labelled(c(1, 1, 2, haven::tagged_na("a")), c(Away = haven::tagged_na("a"))),
  latin = iconv(c(zurich, "a", "a", "a"), "UTF-8", "latin1"),
  odd = c(1, 2, 3, 6),
  bytes = as.raw(1:4),
  lists = I(list(1, 2:3, NULL, "a"))
)
names(frame)[names(frame) == "odd"] <- "Gr\u00f6\u00dfe, in \"cm\" (\u20ac)"
plan <- c(
  readLines("columns.bracket", encoding = "UTF-8"),
  "estimate yes: mean(id | not missing(answer) and answer == \"Yes\")",
  "estimate unanswered: mean(missing(answer) + missing(tagged))",
  paste0("estimate latin: mean(id | latin == \"", zurich, "\")")
)
same(
  tidy(suppressWarnings(run(plan, frame)))$value,
  c(0.1 + 0.2, 1 / 3e100, 1.5, 0.5, 2, 1, 3, 3, 10, 3, 2, 0.75, 1)
)

# Text finds its data in the working folder, and files are kept only in `out`.
plan <- "
data: {file: kinds.csv, counts: n}
variables:
  D: {role: treatment, randomized: true, in: [0, 1]}
  S: {role: outcome, parents: [D], in: [0, 1]}
bounds:
  helped: P[S(1) > S(0)]
"
helped <- tidy(suppressMessages(run(plan, out = "Ann's out", export = "svg")))
same(round(c(helped$lower, helped$upper), 9), c(0.2, 0.45))
stopifnot(file.exists("Ann's out/figures/bounds.svg"), !file.exists("out"))

# Results are verified with the frame that they came from, and with no other.
of_frame <- suppressMessages(run(plan, counts, out = "of frame"))
for (stated in list(of_frame, "of frame")) {
  verified <- suppressMessages(verify(plan, stated, counts))
  stopifnot(grepl("helped: [1/5, 9/20]", verified, fixed = TRUE))
}
fails(verify(plan, of_frame, transform(counts, n = n + 1)), "come from other data")
fails(verify(plan, of_frame), "If the run was given a frame")

# Python's tests expect this hash too, so either language can verify the other's results.
both <- data.frame(D = c(0, 0, 1, 1), S = 0:1, n = 50, x = c(0.5, NA), g = c("b", "a"))
same(
  run(plan, both)$json$data$sha256,
  "dcb50ddceadc5c2219e35628c6c5a11ad174b9540d01affa08e291b29e7d1466"
)

# Errors are Bracket's own.
error <- fails(check("bound ate: E[Q]"), "^plan-text.bracket:1:[0-9]+: error")
stopifnot(inherits(error, "bracket_error"), error$status == 2)
fails(run(plan, data.frame(D = 0:1, S = c(0, 7), n = 1)), "^the data, row 2: error: '7'")
fails(run(plan, matrix(1)), "must be a data frame or a path")

# Registration.
fails(register(plan), "save the plan")
writeLines(plan, "my plan.yaml")
fingerprint <- suppressMessages(register("my plan.yaml", out = "document"))
same(jsonlite::read_json("my plan.lock")$fingerprint, fingerprint)
writeLines(sub(">", "<", plan), "my plan.yaml")
amended <- suppressMessages(register("my plan.yaml", amend = zurich, out = "document"))
stopifnot(amended != fingerprint)
same(jsonlite::read_json("my plan.lock")$history[[2]]$reason, zurich)

# A design analysis from a pilot.
design <- simulate(plan, counts, sizes = c(50, 1e5), replications = 2)
same(tidy(design)$size, c(50L, 100000L))
same(round(tidy(design)$truth_upper, 9), c(0.45, 0.45))
same(plot(design)$power[2], 1)

# Named samples.
copy <- file.path(tempdir(), "1.bracket-frame")
same(
  bracket:::data_arguments(list(trial = counts, survey = "a b.csv"), tempdir()),
  c("--data", paste0("trial=", copy), "--data", paste0("survey=", getwd(), "/a b.csv"))
)
stopifnot(file.exists(copy))
fails(run(plan, list(counts)), "names of its samples")

Sys.setenv(JAVA_HOME = "absent")
fails(check(plan), "Java 17")
