<#-- Other targets have this beside the populations that attain them. -->
<#if quantiles?seq_contains(result.name)>
<p>${result.name}<#if result.scenario != "baseline"> (${result.scenario})</#if> concerns from ${percent(detail.lower)} to ${percent(detail.upper)} of the population.</p>
</#if>
