<#assign labels = run.implications.notation.labels>
<details><summary>The formula for ${result.name}<#if result.scenario != "baseline"> (${result.scenario})</#if>, and its active terms</summary>
<#list ["lower", "upper"] as side>
  <#assign end = detail[side]>
<p>The ${side} end is the ${(side == "lower")?then("largest", "smallest")} of these terms<#rt>
  <#if detail.offset??>, each plus ${show(detail.offset)} from the arms' shares</#if><#t>
  <#if detail.two_steps>, divided by the denominator <math><mi>s</mi></math>. That is not identified; this end is reached <#if end.denominator == 0>as it nears zero<#else>where it is ${show(end.denominator)}</#if><#t>
  <#elseif end.denominator??>, divided by the identified denominator, ${show(end.denominator)}</#if>.<#t>
  <#if end.terms?size gt 30> The 30 tightest of ${end.terms?size} are shown; results.json has all.</#if></p><#rt>

<div class="scroll"><table>
<thead><tr><th scope="col">gives</th><th scope="col">active</th><th scope="col">term</th></tr></thead>
<tbody>
  <#list end.terms[0..*30] as term>
<tr><td>${show(term.value)}</td><td><#if term.active><b>active</b></#if></td><td><math>${math(term.form, labels)}</math></td></tr>
  </#list>
</tbody>
</table></div>
</#list>
<p>The symbols are explained under <a href="#implications">Testable implications</a>.<#if (detail.lower.terms + detail.upper.terms)?filter(t -> t.form.relaxation??)?has_content> <math><mi>r</mi></math> is the least relaxation that fits.</#if></p>
</details>
