<#import "/parts.ftlh" as parts>
<#assign notation = detail.notation labels = notation.labels>
<#macro rows slacks relation>
  <#list slacks as s>
<tr><td>${show(s.slack)}</td><td><#if s.violated><b>violated</b><#else>holds</#if></td><td><math>${math(s.form, labels)}<mo>${relation}</mo><mn>0</mn></math></td></tr>
  </#list>
</#macro>
<h2 id="implications">Testable implications</h2>
<#if notation.responses?has_content>
<p><math><msub><mi>p</mi><mtext>${notation.responses?join(",")}<#if notation.randomized?has_content>|${notation.randomized?join(",")}</#if></mtext></msub></math> is the probability of those values of ${notation.responses?join(", ")}<#if notation.randomized?has_content> given ${notation.randomized?join(", ")}</#if>. ${notation.remarks?join(" ")}</p>
</#if>
<#if detail.scenarios?filter(s -> s.equalities?has_content || s.inequalities?has_content)?has_content>
<p>A model allows a distribution of these cells exactly when all its implications hold. The slack is the left side in the data.<#if run.data.units??><@parts.once sentences.chance/></#if></p>
</#if>
<#list detail.scenarios as scenario>
  <#assign all = scenario.equalities + scenario.inequalities broken = all?filter(s -> s.violated)?size>
  <#if !all?has_content>
<p>${scenario.name}: there are none.<@parts.once "Without any, a model allows every distribution of the cells."/></p>
  <#else>
<details<#if broken gt 0 && scenario?index lt 5 || scenario?index == 0 && all?size lte 12> open</#if>><summary>${scenario.name}: <#if broken gt 0>${broken} of ${all?size} violated<#elseif all?size == 1>its one implication holds<#else>all ${all?size} hold</#if></summary>
<div class="scroll"><table>
<thead><tr><th scope="col">slack</th><th scope="col">in the data</th><th scope="col">implication</th></tr></thead>
<tbody>
<@rows scenario.equalities?filter(s -> s.violated) "="/>
<@rows scenario.inequalities "≥"/>
<@rows scenario.equalities?filter(s -> !s.violated) "="/>
</tbody>
</table></div>
</details>
  </#if>
</#list>
