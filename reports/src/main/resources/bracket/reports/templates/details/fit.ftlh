<#import "/parts.ftlh" as parts>
<#list detail.scenarios?filter(s -> s.minimum?? || s.refutation??)>
<h2 id="fit">Fit to the data</h2>
  <#items as s>
    <#if s.minimum??>
<p><b>${s.name}</b> The least relaxation of ${s.minimum.assumptions?join(", ")} that fits is ${percent(s.minimum.share)} of the population.</p>
    </#if>
    <#if s.refutation??>
      <#if said.first(s.refutation.explanation, "")>
<p><b>${detail.scenarios?filter(o -> ((o.refutation.explanation)!"") == s.refutation.explanation)?map(o -> o.name)?join(", ")}</b> ${s.refutation.explanation}</p>
      </#if>
    </#if>
  </#items>
  <#if run.data.units??>
<p class="aside">This compares the assumptions with the distribution as observed.<#if run.data.samples??> Chance alone can make samples of one population disagree; <code>test NAME: model</code> says whether it is more than that.<#else><@parts.once sentences.chance/></#if><#if run.plan.variables?filter(v -> v.role == "covariate")?has_content> The more covariate cells there are, the likelier one of them is to misfit by chance.</#if></p>
  </#if>
</#list>
