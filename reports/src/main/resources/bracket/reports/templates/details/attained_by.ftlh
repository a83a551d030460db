<#import "/parts.ftlh" as parts>
<#if detail.potential_values?has_content && (detail.lower?has_content || detail.upper?has_content)>
<details><summary><#if result.outer??>Response types at the ends of<#else>Populations that attain</#if> ${result.name}<#if result.scenario != "baseline"> (${result.scenario})</#if></summary>
  <#if result.stratum_share??>
<p>The stratum holds from ${percent(result.stratum_share.lower)} to ${percent(result.stratum_share.upper)} of the population.</p>
  </#if>
  <#list ["lower", "upper"] as end>
    <#if detail[end]?has_content>
      <#assign attained = !result.outer?? || result.outer["attained_" + end]?? && result.outer["attained_" + end] == result[end]>
<p>These shares of response types <#if attained>fit the data and the assumptions, and give the ${end} end, ${typeset(result[end])}.<#else>give the ${end} end, ${typeset(result[end])}, when the orders between values are held only on a grid. No population need have them.</#if><#if detail[end]?size gt 40> The 40 largest of ${detail[end]?size} are shown; results.json has all.</#if></p>
<@parts.table ["share"] + detail.potential_values detail[end][0..*40]?map(type -> [typeset(type.share)] + type["values"])/>
    </#if>
  </#list>
</details>
</#if>
