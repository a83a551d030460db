\name{run}
\alias{run}
\alias{check}
\alias{verify}
\alias{register}
\alias{simulate}
\title{Run, Check, Verify, Register or Simulate a Plan}
\description{
  \code{run} solves a plan on its data. \code{check} reports its errors and warnings, without data.
  \code{verify} checks a run's bounds against the plan and the data, without a solver.
  \code{register} freezes a plan, in a lock beside its file. \code{simulate} finds its bounds, coverage
  and power at several sample sizes.
}
\usage{
run(plan, data = NULL, out = NULL, export = NULL,
    require_registered = FALSE, threads = NULL)
check(plan)
verify(plan, results, data = NULL)
register(plan, amend = NULL, out = NULL, simulate = FALSE)
simulate(plan, pilot = NULL, sizes = NULL, mixing = NULL,
         replications = NULL, power = NULL, seed = NULL, only = NULL,
         out = NULL, threads = NULL)
}
\arguments{
  \item{plan}{the path of a \file{.bracket} or \file{.yaml} file or, except for \code{register}, a
    plan's text. Text finds its data file from the working directory.}
  \item{data}{what replaces the plan's data file: a data frame, a path, or a named list of either
    for a plan with named samples. \code{verify} needs what \code{run} was given.}
  \item{results}{what \code{run} returned, or the path of a \file{results.json} or its directory.}
  \item{out}{a directory in which to keep the files. Without it, only \code{register} keeps any, in
    \file{out/NAME}.}
  \item{export}{\code{"tex"} or \code{"svg"}, to write tables or figures to \code{out} as well.}
  \item{require_registered}{whether a deviation from the registration is an error.}
  \item{threads}{the most threads to use.}
  \item{amend}{the reason for changing a registered plan.}
  \item{simulate}{whether the registration document holds a design analysis.}
  \item{pilot}{a data frame or a path to draw the studies from.}
  \item{sizes, mixing, replications, power, seed}{these replace the plan's own settings.}
  \item{only}{the names of the analyses to simulate.}
}
\details{
  Java 17 or later must be on \env{PATH} or in \env{JAVA_HOME}. \env{BRACKET_JAVA_OPTS} passes it
  options, such as \code{-Xmx8g}.

  Numbers reach Bracket exactly. A factor is read by its labels, and as a covariate it is always
  categories. An ordered factor can be compared with a label by order. A labelled column of numbers
  serves by its codes or its labels. Lists and matrices are left out.

  Bracket's errors have the class \code{bracket_error}, with its exit code as \code{status}, and its
  warnings the class \code{bracket_warning}. A model that the data refute is no error: see each
  result's \code{status}.
}
\value{
  \code{run} and \code{simulate} return \link[=report]{results}, \code{register} the plan's
  fingerprint, and \code{check} and \code{verify} their summaries, invisibly. For \code{verify} it
  is an error if anything is rejected, or if no result can be checked.
}
\examples{
trial <- data.frame(D = c(0, 0, 1, 1), Y = c(0, 1, 0, 1), n = c(60, 40, 30, 70))
results <- run("
  edition 2
  data { counts n }
  randomized treatment D in {0, 1}
  outcome Y(D) in {0, 1}
  bound helped: P[Y(1) > Y(0)]
", data = trial)
results
tidy(results)[c("name", "lower", "upper")]
plot(results)
}
