<#import "/parts.ftlh" as parts>
<#if detail?has_content>
<details><summary>The observed predictors, for scale beside ${result.name}</summary><@parts.table ["omitting", "entropy"], detail?map(m -> [m.label, typeset(m.at)])/></details>
</#if>
