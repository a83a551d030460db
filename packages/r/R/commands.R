run <- function(plan, data = NULL, out = NULL, export = NULL, require_registered = FALSE,
                threads = NULL) {
  if (length(export) && is.null(out)) refuse("export needs a folder: give out as well")
  scratch <- new_scratch()
  on.exit(unlink(scratch, recursive = TRUE))
  folder <- if (is.null(out)) scratch else full_path(out)
  options <- flags(
    out = folder, export = c("csv", export), require_registered = require_registered,
    threads = threads
  )
  arguments <- c("run", data_arguments(data, scratch), options, plan_arguments(plan))
  text <- call_jar(arguments, keeps_files = !is.null(out))
  results <- new_output("bracket_results", text, folder, "results.json", "report.html")
  results$table <- tidy_table(read_text(file.path(folder, "results.csv")))
  results
}

check <- function(plan) {
  text <- trimws(call_jar(c("check", plan_arguments(plan))))
  message(text)
  invisible(text)
}

verify <- function(plan, results, data = NULL) {
  scratch <- new_scratch()
  on.exit(unlink(scratch, recursive = TRUE))
  if (inherits(results, "bracket_results")) {
    file <- file.path(scratch, "results.json")
    writeBin(charToRaw(results$json_text), file)
  } else {
    if (!is_string(results)) refuse("results are what run() returned, or a path")
    file <- full_path(results)
  }
  text <- trimws(call_jar(c("verify", data_arguments(data, scratch), plan_arguments(plan), file)))
  message(text)
  invisible(text)
}

register <- function(plan, amend = NULL, out = NULL, simulate = FALSE) {
  if (is_plan_text(plan)) refuse("a lock is kept beside its plan: save the plan, and give its path")
  options <- flags(amend = amend, out = if (!is.null(out)) full_path(out), simulate = simulate)
  text <- call_jar(c("register", options, plan_arguments(plan)))
  regmatches(text, regexpr("sha256:[0-9a-f]+", text))
}

simulate <- function(plan, pilot = NULL, sizes = NULL, mixing = NULL, replications = NULL,
                     power = NULL, seed = NULL, only = NULL, out = NULL, threads = NULL) {
  if (!is.character(plan)) refuse("a plan is a path or text; for a model, use stats::simulate")
  scratch <- new_scratch()
  on.exit(unlink(scratch, recursive = TRUE))
  folder <- if (is.null(out)) scratch else full_path(out)
  options <- flags(
    pilot = if (!is.null(pilot)) source_file(pilot, "the pilot", file.path(scratch, 1)),
    sizes = sizes, mixing = mixing, replications = replications, power = power, seed = seed,
    only = only, out = folder, threads = threads
  )
  text <- call_jar(c("simulate", options, plan_arguments(plan)), keeps_files = !is.null(out))
  design <- new_output("bracket_design", text, folder, "design.json", "design.html")
  design$table <- design_table(design$json)
  design
}
