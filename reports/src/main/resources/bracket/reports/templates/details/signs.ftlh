<#import "/parts.ftlh" as parts>
<#assign id = "signs-" + result.scenario + "-" + result.name>
<#if figures[id]??>
<h3>${result.name}<#if result.scenario != "baseline"> (${result.scenario})</#if></h3>
<@parts.figure id/>
<p>The estimators' correlation is ${typeset(detail.correlation)},
  <#if detail.bootstrap??>
from ${detail.bootstrap.draws} bootstrap draws<#if detail.bootstrap.trimmed gt 0>, of which the ${detail.bootstrap.trimmed} furthest were trimmed</#if>.
  <#elseif detail.correlation_from == "given">
as the plan gives it.
  <#else>
from their influences.
  </#if>
The t-statistics are ${typeset(detail.t[0])} and ${typeset(detail.t[1])}, with correlation ${typeset(detail.tested_correlation)}.<@parts.once "A test's t-statistics are in coordinates where its null is that two signs agree."/></p>
</#if>
