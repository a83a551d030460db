<#import "/parts.ftlh" as parts>
<#-- A result's detail of this name is one word, which the run's table below shows. -->
<#if detail?is_hash>
<h2 id="registration">Registration</h2>
<p>The plan <b><#if detail.matches>is as registered<#else>deviates from its registration</#if></b><#if detail.version gt 1> in version ${detail.version}</#if>. The registered fingerprint is <code>${detail.fingerprint}</code>.</p>
  <#list detail.changes>
<h3>Deviations</h3>
<dl>
    <#items as change>
<dt>${change.words}</dt>
<dd><#if change.before??><p>Registered: <code>${change.before}</code></p></#if><#if change.after??><p>Run: <code>${change.after}</code></p></#if></dd>
    </#items>
</dl>
  </#list>
  <#list detail.omitted>
<h3>Registered but left out</h3>
<ul><#items as analysis><li><code>${analysis.statement}</code></li></#items></ul>
  </#list>
  <#list detail.amendments>
<h3>Amendments</h3>
<ul><#items as amendment><li>Version ${amendment.version}: ${amendment.reason}</li></#items></ul>
  </#list>
<details class="printed"><summary>The standing of each result</summary>
<@parts.table ["result", "scenario", "standing"], run.results?map(r -> [r.name, r.scenario, r.registration + ((r.registered_since!1) gt 1)?then(" in version " + r.registered_since, "")])/>
</details>
</#if>
