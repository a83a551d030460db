# Turns plans, data and options into Bracket's arguments.

refuse <- function(...) stop(..., call. = FALSE)

is_string <- function(x) is.character(x) && length(x) == 1 && !is.na(x)

# In the C locale, enc2utf8 would spoil unmarked text that is UTF-8 already.
as_utf8 <- function(text) {
  text <- as.character(text)
  unmarked <- Encoding(text) == "unknown" & validUTF8(text)
  if (any(unmarked)) Encoding(text)[unmarked] <- "UTF-8"
  iconv(enc2utf8(text), "UTF-8", "UTF-8", sub = "byte")
}

full_path <- function(path) {
  if (!is_string(path)) refuse("a path is one string")
  path <- path.expand(path)
  if (grepl("^([A-Za-z]:)?[/\\\\]", path)) path else file.path(getwd(), path)
}

new_scratch <- function() {
  folder <- tempfile("bracket", tempdir(check = TRUE))
  dir.create(folder)
  folder
}

is_plan_text <- function(plan) {
  if (!is.character(plan) || !length(plan) || anyNA(plan)) refuse("a plan is a path or text")
  if (length(plan) > 1 || grepl("\n", plan)) return(TRUE)
  named_as_plan <- grepl("[.](bracket|ya?ml)$", plan, ignore.case = TRUE)
  grepl(" ", plan) && !named_as_plan && !file.exists(plan)
}

# The last arguments. Text stands for a file in the working folder, and finds its data there.
plan_arguments <- function(plan) {
  if (!is_plan_text(plan)) return(c("--", path.expand(plan)))
  text <- paste(as_utf8(plan), collapse = "\n")
  # Past any comments, YAML starts with a key and a colon, and the text form never does.
  yaml_start <- "^(\\s*#[^\n]*\n)*\\s*(---|%YAML|[{]|[\"']?\\w+[\"']?[ \t]*:)"
  ending <- if (grepl(yaml_start, text, perl = TRUE)) "yaml" else "bracket"
  c(paste0("--plan-text=", text), "--", paste0("plan-text.", ending))
}

flags <- function(...) {
  options <- Filter(function(value) length(value) && !isFALSE(value), list(...))
  unlist(Map(flag, paste0("--", chartr("_", "-", names(options)))[seq_along(options)], options),
         use.names = FALSE)
}

flag <- function(name, value) {
  if (isTRUE(value)) return(name)
  words <- if (is.numeric(value)) sprintf("%.17g", as.double(value)) else as_utf8(value)
  paste0(name, "=", paste(words, collapse = ","))
}

# A file's own path, or that of a frame's copy, which messages call by `name`.
source_file <- function(data, name, stem) {
  if (is_string(data)) return(full_path(data))
  if (!is.data.frame(data)) refuse(name, " must be a data frame or a path, not ", class(data)[1])
  file <- paste0(stem, ".bracket-frame")
  write_frame(data, name, file)
  file
}

data_arguments <- function(data, scratch) {
  if (is.null(data)) return(NULL)
  if (!is.list(data) || is.data.frame(data)) {
    return(c("--data", source_file(data, "the data", file.path(scratch, 1))))
  }
  samples <- as_utf8(names(data))
  if (!length(samples) || !all(grepl("^[^=]+$", samples)) || anyDuplicated(samples)) {
    refuse("a list of data needs the plan's names of its samples, each once")
  }
  unlist(lapply(seq_along(data), function(i) {
    file <- source_file(data[[i]], paste0("the sample '", samples[i], "'"), file.path(scratch, i))
    c("--data", paste0(samples[i], "=", as_utf8(file)))
  }))
}
