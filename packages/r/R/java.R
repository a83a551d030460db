# Runs the jar, and passes on what it says.

java_needed <- "error: Java 17 or later is needed, on PATH or in JAVA_HOME"

bracket_error <- function(text, status = 2L) {
  stop(errorCondition(text, status = status, class = "bracket_error"))
}

read_text <- function(path) {
  text <- rawToChar(readBin(path, "raw", file.size(path)))
  gsub("\r\n", "\n", as_utf8(text), fixed = TRUE)
}

find_java <- function() {
  home <- gsub("\"", "", Sys.getenv("JAVA_HOME"))
  program <- if (.Platform$OS.type == "windows") "java.exe" else "java"
  java <- if (nzchar(home)) file.path(home, "bin", program) else unname(Sys.which(program))
  if (!file.exists(java)) bracket_error(java_needed)
  java
}

# In the C locale, Java cannot open files whose names are not ASCII.
java_environment <- function() {
  set <- c(Sys.getenv(c("LC_ALL", "LC_CTYPE", "LANG")), "C")
  is_c <- .Platform$OS.type == "unix" && set[nzchar(set)][1] %in% c("C", "POSIX")
  if (is_c) "LC_ALL=C.UTF-8" else character()
}

# Returns the standard output of a command.
call_jar <- function(arguments, keeps_files = TRUE) {
  java <- find_java()
  scratch <- new_scratch()
  on.exit(unlink(scratch, recursive = TRUE))
  streams <- file.path(scratch, c("in", "out", "err"))
  write_texts(arguments, streams[1])
  folder <- system.file("java", package = "bracket", mustWork = TRUE)
  options <- c(
    grep("^-", readLines(file.path(folder, "java.options")), value = TRUE),
    strsplit(trimws(Sys.getenv("BRACKET_JAVA_OPTS")), "\\s+")[[1]],
    "-cp", file.path(folder, "bracket.jar"), "bracket.cli.PipedArguments"
  )
  status <- system2(
    java, shQuote(options),
    stdin = streams[1], stdout = streams[2], stderr = streams[3], env = java_environment()
  )
  out <- read_text(streams[2])
  err <- read_text(streams[3])
  if (grepl("UnsupportedClassVersionError", err)) {
    bracket_error(paste0(java_needed, "; ", java, " is older"))
  }
  pass_on(status, out, strsplit(trimws(err, "right"), "\n(?=\\S)", perl = TRUE)[[1]], keeps_files)
  out
}

pass_on <- function(status, out, messages, keeps_files) {
  wrote <- startsWith(messages, "Wrote ")
  if (!keeps_files) messages <- messages[!wrote]
  # With 1, some result failed, and the others may still have been written.
  if (!status %in% c(0, if (any(wrote)) 1)) {
    # After a run, the output is only tables; otherwise it has the reasons.
    said <- if (any(wrote) && length(messages)) messages else c(trimws(out), messages)
    said <- trimws(paste(said, collapse = "\n"))
    bracket_error(if (nzchar(said)) said else paste("error: Java stopped with", status), status)
  }
  if (status == 1 && !any(startsWith(messages, "error: "))) {
    unsaid <- "warning: part of a result could not be computed; the tables say which"
    messages <- c(messages, unsaid)
  }
  lapply(messages, tell)
}

tell <- function(text) {
  if (grepl("^([^\n]*: )?(warning|error): ", text)) {
    warning(warningCondition(sub("^warning: ", "", text), class = "bracket_warning"))
  } else {
    message(text)
  }
}
