# Writes a data frame in the layout that the Java class FrameFile describes.

column_kinds <- c(numbers = 0L, text = 1L, factor = 2L, ordered = 3L)

write_frame <- function(frame, name, path) {
  # Lists and matrices have no one value in a row, except the one-column matrices of scale().
  columns <- Filter(
    function(x) inherits(x, "POSIXlt") || (is.atomic(x) && length(x) == nrow(frame)),
    as.list(frame)
  )
  to <- file(path, "wb")
  on.exit(close(to))
  write_texts(name, to)
  writeBin(c(nrow(frame), length(columns)), to, endian = "big")
  for (i in seq_along(columns)) {
    column <- encode_column(columns[[i]])
    write_texts(names(columns)[i], to)
    writeBin(c(column_kinds[[column$kind]], length(column$labels)), to, endian = "big")
    write_texts(column$labels, to)
    writeBin(column$cells, to, endian = "big")
  }
}

# Each is followed by a zero byte.
write_texts <- function(texts, to) {
  texts <- as_utf8(texts)
  writeBin(replace(texts, is.na(texts), ""), to, useBytes = TRUE)
}

encode_column <- function(x) {
  if (is.factor(x)) {
    places <- as.integer(x)
    kind <- if (is.ordered(x)) "ordered" else "factor"
    return(list(kind = kind, labels = levels(x), cells = replace(places, is.na(places), 0L)))
  }
  values <- plain_values(x)
  if (is.numeric(values) || is.logical(values)) {
    codes <- attr(x, "labels", exact = TRUE)
    codes <- if (is.numeric(codes) && !is.null(names(codes))) codes[!is.na(codes)]
    cells <- c(as.double(codes), as.double(values))
    # NA and NaN differ in their bits, which would change the data's hash.
    return(list(kind = "numbers", labels = names(codes), cells = replace(cells, is.na(cells), NaN)))
  }
  texts <- as_utf8(values)
  distinct <- unique(texts[!is.na(texts)])
  list(kind = "text", labels = distinct, cells = match(texts, distinct, nomatch = 0L))
}

plain_values <- function(x) {
  if (inherits(x, "Date")) return(format(x, "%Y-%m-%d"))
  if (inherits(x, "POSIXt")) {
    return(sub("( 00:00:00)?[.]000000$", "", format(x, "%Y-%m-%d %H:%M:%OS6")))
  }
  if (inherits(x, "integer64")) {
    loadNamespace("bit64")
    digits <- as.character(x)
    numbers <- as.double(digits)
    # Long identifiers go as text, since rounding would merge them.
    return(if (any(abs(numbers) >= 2^53, na.rm = TRUE)) digits else numbers)
  }
  values <- if (is.raw(x)) as.integer(x) else as.vector(unclass(x))
  # The codes that an SPSS file declares missing.
  values[values %in% attr(x, "na_values")] <- NA
  range <- attr(x, "na_range")
  if (length(range)) values[which(values >= range[1] & values <= range[2])] <- NA
  values
}
