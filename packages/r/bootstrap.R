# In a checkout, builds the jar with Maven and puts it into inst/. The tarball that Maven makes
# holds the jar already, and leaves this file out.
root <- file.path("..", "..")
if (file.exists(file.path(root, "release", "archive.xml"))) {
  maven <- Sys.which("mvn")
  if (!nzchar(maven)) stop("building needs a JDK (17 or later) and Maven, as mvn on PATH")
  goals <- c("-B", "-q", "-P!checks", "-Dmaven.test.skip=true", "package")
  if (system2(maven, shQuote(c("-f", file.path(root, "pom.xml"), goals))) != 0) {
    stop("Maven could not build the jar")
  }
  built <- file.path(root, "cli", "target")
  unlink("inst", recursive = TRUE)
  dir.create(file.path("inst", "java"), recursive = TRUE)
  stopifnot(
    file.copy(file.path(built, "bracket.jar"), file.path("inst", "java")),
    file.copy(file.path(root, "release", "java.options"), file.path("inst", "java")),
    file.copy(dir(file.path(built, "notices"), full.names = TRUE), "inst", recursive = TRUE)
  )
} else if (!file.exists(file.path("inst", "java", "bracket.jar"))) {
  stop("the jar is built from the whole repository: install with build = FALSE")
}
