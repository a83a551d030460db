<#macro vector name forms>
  <#if forms?has_content>
  ${name} <- c(
    <#list forms as form>
    ${form}<#sep>,</#sep>
    </#list>
  )
  <#else>
  ${name} <- numeric(0)
  </#if>
</#macro>
# Closed-form bounds and testable implications, written by Bracket.
#
# A bound's function returns c(lower, upper). It is the sharp bound where the
# implications hold: every inequality is >= 0 and every equality is 0.
#
<#if title?has_content>
# Plan: ${title}
</#if>
# Notation: ${legend}
<#list cells as cell>
#   p[${cell?counter?c}] is ${cell}
</#list>
<#if scenarios?filter(s -> s.bounds?filter(b -> b.needsArms)?has_content)?has_content>
  <#list arms as arm>
#   w[${arm?counter?c}] is P(${arm})
  </#list>
</#if>

.tiny <- 1e-12
.undefined <- c(lower = NaN, upper = NaN)

.checked <- function(p) {
  if (length(p) != ${cells?size?c}) stop("p needs ${cells?size?c} probabilities")
  as.numeric(p)
}
<#if scenarios?filter(s -> s.bounds?filter(b -> b.least?has_content)?has_content)?has_content>

# The infimum of max(a + b * s) / s, which is convex in u = 1 / s. The lines are a, b, a, b, ...
.least_quotient <- function(lines, least, greatest) {
  a <- lines[c(TRUE, FALSE)]
  b <- lines[c(FALSE, TRUE)]
  a[abs(a) <= .tiny] <- 0
  u <- 1 / greatest
  last <- if (least > .tiny) 1 / least else Inf
  i <- which.max(a * u + b)
  while (a[i] < 0) {
    crossings <- ifelse(a > a[i] + .tiny, (b[i] - b) / (a - a[i]), Inf)
    if (min(crossings) >= last) return(a[i] * last + b[i])
    u <- max(u, min(crossings))
    i <- which.min(crossings)
  }
  a[i] * u + b[i]
}
</#if>
<#list scenarios as s>
  <#if s.minimum?has_content>

${s.minimumFunction} <- function(p) {
  p <- .checked(p)
<@vector "terms" s.minimum/>
  max(terms)
}
  </#if>
  <#list s.bounds as b>

# Target: ${b.formula}
    <#if b.missing?has_content>
# There is no ${b.function}: ${b.missing}.
    <#else>
${b.function} <- function(p<#if b.needsArms>, w</#if>) {
  p <- .checked(p)
      <#if b.needsArms>
  w <- as.numeric(w)
      </#if>
      <#if s.minimum?has_content>
  r <- ${s.minimumFunction}(p)
      </#if>
      <#if b.least?has_content>
<@vector "least" b.least/>
<@vector "greatest" b.greatest/>
<@vector "lower_lines" b.lower/>
<@vector "upper_lines" b.upper/>
  if (min(greatest) <= .tiny) return(.undefined)
  c(
    lower = .least_quotient(lower_lines, max(least), min(greatest)),
    upper = -.least_quotient(-upper_lines, max(least), min(greatest))
  )
      <#else>
<@vector "lower" b.lower/>
<@vector "upper" b.upper/>
        <#if b.offset?has_content || b.denominator?has_content>
  offset <- ${b.offset?has_content?then(b.offset, "0")}
  d <- ${b.denominator?has_content?then(b.denominator, "1")}
  if (d <= .tiny) return(.undefined)
  (offset + c(lower = max(lower), upper = min(upper))) / d
        <#else>
  c(lower = max(lower), upper = min(upper))
        </#if>
      </#if>
}
    </#if>
  </#list>

  <#if s.missing?has_content>
# There is no ${s.function}: ${s.missing}.
  <#else>
${s.function} <- function(p) {
  p <- .checked(p)
<@vector "inequalities" s.inequalities/>
<@vector "equalities" s.equalities/>
  list(inequalities = inequalities, equalities = equalities)
}
  </#if>
</#list>
