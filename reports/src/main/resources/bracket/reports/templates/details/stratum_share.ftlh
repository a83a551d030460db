<#import "/parts.ftlh" as parts>
<#-- Other targets have this beside the populations that attain them. -->
<#if quantiles?seq_contains(result.name)>
<p>${result.name}<#if result.scenario != "baseline"> (${result.scenario})</#if> concerns <@parts.share detail/> of the population.</p>
</#if>
