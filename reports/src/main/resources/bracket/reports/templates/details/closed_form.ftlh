<#import "/parts.ftlh" as parts>
<#assign labels = run.implications.notation.labels>
<details><summary>The formula for ${result.name}<#if result.scenario != "baseline"> (${result.scenario})</#if>, and its active terms</summary>
<#list ["lower", "upper"] as side>
  <#assign end = detail[side]>
<p>${side?cap_first} end: the ${(side == "lower")?then("largest", "smallest")} term<#rt>
  <#if detail.offset??>, plus ${show(detail.offset)} from the arms' shares</#if><#t>
  <#if detail.two_steps>, divided by <math><mi>s</mi></math>, <#if end.denominator == 0>as that nears 0<#else>where that is ${show(end.denominator)}</#if><#t>
  <#elseif end.denominator??>, divided by ${show(end.denominator)}</#if>.<#t>
  <#if detail.two_steps><@parts.once "Where the denominator is not identified, it is called s, and each end has its own value of it."/></#if><#t>
  <#if end.terms?size gt 30> The 30 tightest of ${end.terms?size} are shown.<@parts.once "Where a list is cut short, results.json has all of it."/></#if></p><#rt>

<div class="scroll"><table>
<thead><tr><th scope="col">gives</th><th scope="col">active</th><th scope="col">term</th></tr></thead>
<tbody>
  <#list end.terms[0..*30] as term>
<tr><td>${show(term.value)}</td><td><#if term.active><b>active</b></#if></td><td><math>${math(term.form, labels)}</math></td></tr>
  </#list>
</tbody>
</table></div>
</#list>
<#if (detail.lower.terms + detail.upper.terms)?filter(t -> t.form.relaxation??)?has_content><p><math><mi>r</mi></math> is the least relaxation that fits.</p></#if>
</details>
