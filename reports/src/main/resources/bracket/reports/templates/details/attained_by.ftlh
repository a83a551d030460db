<#import "/parts.ftlh" as parts>
<#if detail.potential_values?has_content && (detail.lower?has_content || detail.upper?has_content)>
<details><summary><#if result.outer??>Response types at the ends of<#else>Populations that attain</#if> ${result.name}<#if result.scenario != "baseline"> (${result.scenario})</#if></summary>
  <#if result.stratum_share??>
<p>The stratum holds <@parts.share result.stratum_share/> of the population.</p>
  </#if>
  <#list ["lower", "upper"] as end>
    <#if detail[end]?has_content>
      <#assign attained = !result.outer?? || result.outer["attained_" + end]?? && result.outer["attained_" + end] == result[end]>
<p>The ${end} end, ${typeset(result[end])}<#if attained>, is attained by these shares.<#else>, is reached only on the grid.<@parts.once "Shares found on the grid hold the orders between values only there, and no population need have them."/></#if><#if detail[end]?size gt 40> The 40 largest of ${detail[end]?size} are shown.<@parts.once "Where a list is cut short, results.json has all of it."/></#if></p>
<@parts.table ["share"] + detail.potential_values detail[end][0..*40]?map(type -> [typeset(type.share)] + type["values"])/>
    </#if>
  </#list>
</details>
</#if>
