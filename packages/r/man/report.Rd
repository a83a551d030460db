\name{report}
\alias{report}
\alias{tidy}
\alias{tidy.bracket_output}
\alias{as.data.frame.bracket_output}
\alias{plot.bracket_results}
\alias{plot.bracket_design}
\title{Tables, Plots and Reports of Results}
\description{
  What \code{\link{run}} and \code{\link{simulate}} return prints as Bracket's tables. Its element
  \code{json} holds all of \file{results.json} or \file{design.json}, in which \code{NULL} is an
  infinite number, and \code{html} the report's page.
}
\usage{
report(x)
\method{as.data.frame}{bracket_output}(x, ...)
\method{tidy}{bracket_output}(x, ...)
\method{plot}{bracket_results}(x, name = NULL, ...)
\method{plot}{bracket_design}(x, ...)
}
\arguments{
  \item{x}{results.}
  \item{name}{some bounds and estimates, or one sweep. By default, all bounds and estimates.}
  \item{...}{for plots, arguments such as \code{main} and \code{xlim}; otherwise ignored.}
}
\value{
  \code{report} returns an object that shows the report when printed: in the viewer, in a notebook,
  or in an R Markdown or Quarto document. Where HTML cannot be shown, it prints the tables.

  \code{as.data.frame} and \code{tidy} return the same data frame. For a run it has a row for each
  result, subgroup, point of a sweep and cell of a grid, which \code{kind} tells apart. For a
  simulation it has a row for each analysis, scenario, mixing and size.

  \code{plot} returns the rows that it drew, invisibly.
}
