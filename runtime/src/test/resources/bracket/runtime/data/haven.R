# Writes the files that HavenTest reads, and lists what haven reads in those named made-*.
library(haven)

# One line for each row; numbers in hexadecimal, which is exact.
write_values <- function(frame, file) {
  cells <- lapply(frame, function(x) {
    if (is.character(x)) x else ifelse(is.na(x), "NaN", sprintf("%a", as.numeric(x)))
  })
  lines <- c(paste(names(frame), collapse = "\t"), do.call(paste, c(unname(cells), sep = "\t")))
  writeLines(enc2utf8(lines), file, useBytes = TRUE)
}

write_all <- function(frame, name) {
  write_sav(frame, paste0(name, "-plain.sav"), compress = "none")
  write_sav(frame, paste0(name, "-bytecode.sav"), compress = "byte")
  write_sav(frame, paste0(name, ".zsav"), compress = "zsav")
  suppressWarnings(write_sas(frame, paste0(name, ".sas7bdat")))
  write_xpt(frame, paste0(name, "-5.xpt"), version = 5, name = "DATA")
  write_xpt(frame, paste0(name, "-8.xpt"), version = 8, name = "DATA")
}

set.seed(1)
n <- 1500
gaps <- function(x) replace(x, sample(n, n / 10), NA)
letters_of <- function(count) paste(sample(letters, count, TRUE), collapse = "")
random <- data.frame(
  whole = gaps(sample(-120:170, n, TRUE)),
  word = sample(c("", "x", "S\u00e3o Paulo", "\u6771\u4eac", "12345678", "123456789"), n, TRUE),
  real = gaps(rnorm(n) * 10^sample(-60:60, n, TRUE)),
  line = vapply(sample(0:200, n, TRUE), letters_of, ""),
  tenths = gaps(round(rnorm(n), 1))
)
write_all(random, "random")
write_values(random, "random.tsv")

long <- data.frame(
  a_name_of_many_letters_1 = 1:6,
  a_name_of_many_letters_2 = vapply(c(0, 255, 256, 510, 511, 1300), letters_of, ""),
  a_name_of_many_letters_3 = vapply(c(256, 1, 255, 254, 8, 9), letters_of, ""),
  last = 6:1
)
attr(long$last, "label") <- strrep("a long label ", 10)
write_all(long, "long")
write_values(long, "long.tsv")

write_all(data.frame(
  id = 1:3,
  day = as.Date(c("2019-12-31", "2020-01-01", NA)),
  time = as.POSIXct(c("1959-12-31 23:59:59", "2020-01-01 00:00:01", NA), tz = "UTC")
), "dates")
write_all(data.frame(x = c(1, 2, 3)), "short")
write_all(data.frame(x = c("3,023.09", "1,200"), y = c("0,5", "1,5")), "typed")
write_all(data.frame(x = numeric()), "empty")

special <- data.frame(x = c(1, NA, tagged_na("A", "Z", "_"), 0))
suppressWarnings(write_sas(special, "special.sas7bdat"))
write_xpt(special, "special.xpt")

write_sav(data.frame(
  id = 1:6,
  arm = labelled_spss(
    c(1, 2, 2, 8, 9, NA),
    c(Control = 1, "Head Start" = 2, Moved = 8, Refused = 9),
    na_values = 9
  ),
  income = labelled_spss(c(-1, -0.5, 0, 10.5, 999, -7), na_values = 999, na_range = c(-Inf, -1)),
  age = labelled_spss(c(96.5, 97, 98.5, 99, 99.5, 20), na_range = c(97, 99)),
  sex = labelled_spss(
    c("M", "F", "F", "X", "U", ""),
    c(Male = "M", Female = "F", Unknown = "U"),
    na_values = "X"
  ),
  sex_code = c("M", "F", "M", "X", "U", ""),
  region = labelled_spss(
    c("NA", "western europe", "NA", "none", "refused", "NA"),
    c("North America" = "NA", Europe = "western europe"),
    na_values = c("none", "refused")
  ),
  answer = labelled(c("1", "2", "1", "1", "9", "2"), c(Yes = "1", No = "2", Refused = "9"))
), "survey.sav")

saveRDS(special, "frame.rds")
saveRDS(special, "frame-xz.rds", compress = "xz")
saveRDS(special, "frame-text.rds", ascii = TRUE, compress = FALSE)
save(special, file = "frame.RData")
save(special, file = "frame-bzip2.rda", compress = "bzip2")

# These two were saved by SPSS and by SAS themselves.
for (name in c("iris.sav", "iris.sas7bdat")) {
  file.copy(system.file("examples", name, package = "haven"), paste0("made-", name))
}
for (file in list.files(pattern = "^made-")) {
  read <- if (endsWith(file, "sav")) read_sav else read_sas
  write_values(zap_labels(read(file)), paste0(file, ".tsv"))
}
