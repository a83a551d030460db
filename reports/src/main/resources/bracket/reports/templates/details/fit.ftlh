<#list detail.scenarios?filter(s -> s.minimum?? || s.refutation??)>
<h2>Fit to the data</h2>
  <#items as s>
<h3>${s.name}</h3>
    <#if s.minimum??>
<p>The least relaxation of ${s.minimum.assumptions?join(", ")} that fits is ${percent(s.minimum.share)} of the population.</p>
    </#if>
    <#if s.refutation??>
<p>${s.refutation.explanation}</p>
<p>This compares the assumptions with the distribution as observed. In a sample, chance alone can break an inequality.</p>
    </#if>
  </#items>
</#list>
