<#macro vector name forms>
    ${name} = [
  <#list forms as form>
        <#if name == "lower_lines" || name == "upper_lines">(${form})<#else>${form}</#if>,
  </#list>
    ]
</#macro>
"""Closed-form bounds and testable implications, written by Bracket.

A bound's function returns (lower, upper). It is the sharp bound where the
implications hold: every inequality is >= 0 and every equality is 0.
"""
#
<#if title?has_content>
# Plan: ${title}
</#if>
# Notation: ${legend}
<#list cells as cell>
#   p[${cell?index?c}] is ${cell}
</#list>
<#if scenarios?filter(s -> s.bounds?filter(b -> b.needsArms)?has_content)?has_content>
  <#list arms as arm>
#   w[${arm?index?c}] is P(${arm})
  </#list>
</#if>

_TINY = 1e-12
_UNDEFINED = (float("nan"), float("nan"))


def _check(p):
    if len(p) != ${cells?size?c}:
        raise ValueError("p needs ${cells?size?c} probabilities")
<#if scenarios?filter(s -> s.bounds?filter(b -> b.least?has_content)?has_content)?has_content>


def _least_quotient(lines, least, greatest):
    """The infimum of max(a + b * s) / s, which is convex in u = 1 / s."""
    lines = [(a if abs(a) > _TINY else 0, b) for a, b in lines]
    u, last = 1 / greatest, 1 / least if least > _TINY else float("inf")
    a, b = max(lines, key=lambda line: line[0] * u + line[1])
    while a < 0:
        later = [((b - d) / (c - a), c, d) for c, d in lines if c > a + _TINY]
        if not later or min(later)[0] >= last:
            return a * last + b
        crossing, a, b = min(later)
        u = max(u, crossing)
    return a * u + b
</#if>
<#list scenarios as s>
  <#if s.minimum?has_content>


def ${s.minimumFunction}(p):
    _check(p)
<@vector "terms" s.minimum/>
    return max(terms)
  </#if>
  <#list s.bounds as b>


# Target: ${b.formula}
    <#if b.missing?has_content>
# There is no ${b.function}: ${b.missing}.
    <#else>
def ${b.function}(p<#if b.needsArms>, w</#if>):
    _check(p)
      <#if s.minimum?has_content>
    r = ${s.minimumFunction}(p)
      </#if>
      <#if b.least?has_content>
<@vector "least" b.least/>
<@vector "greatest" b.greatest/>
<@vector "lower_lines" b.lower/>
<@vector "upper_lines" b.upper/>
    if min(greatest) <= _TINY:
        return _UNDEFINED
    return (
        _least_quotient(lower_lines, max(least), min(greatest)),
        -_least_quotient([(-a, -b) for a, b in upper_lines], max(least), min(greatest)),
    )
      <#else>
<@vector "lower" b.lower/>
<@vector "upper" b.upper/>
        <#if b.offset?has_content || b.denominator?has_content>
    c = ${b.offset?has_content?then(b.offset, "0")}
    d = ${b.denominator?has_content?then(b.denominator, "1")}
    return ((c + max(lower)) / d, (c + min(upper)) / d) if d > _TINY else _UNDEFINED
        <#else>
    return max(lower), min(upper)
        </#if>
      </#if>
    </#if>
  </#list>


  <#if s.missing?has_content>
# There is no ${s.function}: ${s.missing}.
  <#else>
def ${s.function}(p):
    _check(p)
<@vector "inequalities" s.inequalities/>
<@vector "equalities" s.equalities/>
    return {"inequalities": inequalities, "equalities": equalities}
  </#if>
</#list>
