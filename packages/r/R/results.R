# What runs and simulations return. Each holds all its content, and outlives its files.

number_columns <- c(
  "at", "lower", "upper", "interval_lower", "interval_upper", "interval_level", "statistic", "df",
  "critical_value", "p_value", "value", "se", "start", "interval_value", "nearest_lower",
  "nearest_upper", "model_p_value", "adjusted_p_value", "odds"
)
logical_columns <- c("sharp", "interval_empty", "reject", "corrected")
averages <- c("value", "lower", "upper", "interval_width", "coverage", "end_coverage", "power")

new_output <- function(class, text, folder, data, page) {
  # The text is kept for verify(), since jsonlite does not write back what it read.
  json_text <- read_text(file.path(folder, data))
  json <- jsonlite::parse_json(json_text)
  lines <- c(trimws(text, whitespace = "\n"), sprintf("warning: %s", unlist(json[["warnings"]])))
  html <- read_text(file.path(folder, page))
  structure(
    list(text = paste(lines, collapse = "\n"), json = json, json_text = json_text, html = html),
    class = c(class, "bracket_output")
  )
}

infinity <- function(column) if (endsWith(column, "lower")) -Inf else Inf

# R's own reading of a decimal can be off in the last bit; jsonlite's is not.
exact_numbers <- function(cells) {
  cells[is.na(cells)] <- "null"
  numbers <- jsonlite::parse_json(paste0("[", paste(cells, collapse = ","), "]"))
  vapply(numbers, function(number) if (is.null(number)) NA_real_ else number, 0)
}

tidy_table <- function(csv) {
  table <- utils::read.csv(text = csv, colClasses = "character", na.strings = "")
  infinite <- paste0(" ", table$infinite, " ")
  table$infinite <- NULL
  for (column in names(table)) {
    cells <- table[[column]]
    table[[column]] <- if (column %in% number_columns) {
      replace(exact_numbers(cells), grep(paste0(" ", column, " "), infinite), infinity(column))
    } else if (column %in% logical_columns) {
      cells == "TRUE"
    } else {
      # The apostrophe that keeps a spreadsheet from taking text for a formula.
      gsub("(^|;)'(?=[\\s\"]*[=+@-])", "\\1", cells, perl = TRUE)
    }
  }
  table
}

design_table <- function(design) {
  rows <- lapply(design$curves, function(curve) lapply(curve$points, design_row, curve))
  do.call(rbind, unlist(rows, recursive = FALSE))
}

design_row <- function(point, curve) {
  number <- function(fields, key, if_null = NA_real_) {
    if (!key %in% names(fields)) return(NA_real_)
    if (is.null(fields[[key]])) if_null else as.double(fields[[key]])
  }
  row <- c(curve[c("name", "scenario", "kind")], mixing = number(curve, "mixing"), point["size"])
  for (key in c("value", "lower", "upper")) {
    row[[paste0("truth_", key)]] <- number(curve$truth, key, infinity(key))
  }
  for (key in averages) {
    row[[key]] <- number(point[[key]], "mean", infinity(key))
    row[[paste0(key, "_se")]] <- number(point[[key]], "se")
  }
  data.frame(c(row, point[c("refuted", "undefined", "failed")]))
}

print.bracket_output <- function(x, ...) {
  writeLines(x$text)
  invisible(x)
}

summary.bracket_output <- function(object, ...) object

as.data.frame.bracket_output <- function(x, ...) x$table

tidy.bracket_output <- function(x, ...) x$table

report <- function(x) {
  if (!inherits(x, "bracket_output")) refuse("a report is of what run() or simulate() returned")
  structure(unclass(x)[c("html", "text")], class = "bracket_report")
}

print.bracket_report <- function(x, ...) {
  if (interactive()) {
    page <- tempfile("report", fileext = ".html")
    writeBin(charToRaw(x$html), page)
    getOption("viewer", utils::browseURL)(page)
  } else {
    writeLines(x$text)
  }
  invisible(x)
}

report_text <- function(obj, ...) obj$text

# A frame keeps the styles of the report and of the page around it apart. In one, a link to a
# section would lead to the outer page.
report_frame <- function(obj, ...) {
  escapes <- c("&" = "&amp;", "<" = "&lt;", ">" = "&gt;", "\"" = "&quot;", "\n" = "&#10;")
  page <- gsub("href=\"#", "href=\"about:srcdoc#", obj$html, fixed = TRUE)
  for (mark in names(escapes)) page <- gsub(mark, escapes[[mark]], page, fixed = TRUE)
  paste0(
    "<iframe title=\"Bracket report\" style=\"width: 100%; height: 720px; border: 0\" ",
    "srcdoc=\"", page, "\"></iframe>"
  )
}

# PDF and Word cannot hold a page of HTML, so they get the tables.
knit_report <- function(x, ...) {
  if (!knitr::is_html_output(excludes = c("markdown", "gfm", "epub"))) return(writeLines(x$text))
  knitr::asis_output(paste0("\n```{=html}\n", report_frame(x), "\n```\n"))
}
