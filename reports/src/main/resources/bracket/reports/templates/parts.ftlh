<#-- Pieces that the page and the templates of details share. -->
<#macro prose text>
  <#list text?split("\n\n") as paragraph><#if paragraph?trim?has_content><p class="prose">${paragraph}</p></#if></#list>
</#macro>

<#macro figure id>
  <#if figures[id]??>
<figure>${figures[id].svg}<figcaption>${figures[id].caption}</figcaption></figure>
  </#if>
</#macro>

<#macro table header rows>
<div class="scroll"><table>
<thead><tr><#list header as cell><th scope="col">${cell}</th></#list></tr></thead>
<tbody>
  <#list rows as row>
<tr><#list row as cell><td>${cell}</td></#list></tr>
  </#list>
</tbody>
</table></div>
</#macro>

<#macro remarks lines>
  <#list lines><ul class="remarks"><#items as line><li>${line}</li></#items></ul></#list>
</#macro>

<#macro statements kinds>
  <#list run.plan.statements?filter(s -> kinds?seq_contains(s.kind))>
<dl>
    <#items as s>
<dt><#if s.name?has_content && s.kind != "variable"><b>${s.name}</b> </#if><code>${s.formula}</code></dt>
<dd><#if s.words != s.formula><p>${s.words}</p></#if><@prose s.prose/></dd>
    </#items>
</dl>
  </#list>
</#macro>

<#-- Shows a detail by details/KEY.ftlh, if there is one. That sees `detail` and `result`. -->
<#macro details keys owner>
  <#list keys as key>
    <#global detail = owner[key] result = owner>
    <#include "/details/${key}.ftlh" ignore_missing=true>
  </#list>
</#macro>
