<#-- Pieces that the page and the templates of details share. -->
<#macro prose text>
  <#list text?split("\n\n") as paragraph><#if paragraph?trim?has_content><p class="prose">${paragraph}</p></#if></#list>
</#macro>

<#macro figure id>
  <#if figures[id]??>
    <#global figureCount = (figureCount!0) + 1>
<figure>${figures[id].svg}<figcaption><b>Figure ${figureCount}.</b> ${figures[id].caption}</figcaption></figure>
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

<#-- A NotedTable. One that is folded away is not numbered, since paper will not show it. -->
<#macro noted t numbered=true>
  <#if numbered><#global tableCount = (tableCount!0) + 1></#if>
<div class="noted ${t.kind}">
<p class="caption"><#if numbered><b>Table ${tableCount}.</b> </#if>${t.title}.</p>
<div class="scroll"><table>
<thead><tr><#list t.header as cell><th scope="col"<#if cell?index gte t.labels> class="n"</#if>>${cell}</th></#list></tr></thead>
<tbody>
  <#list t.rows as row>
    <#local follows = row.cells[0] == "" || t.labels == 2 && !row?is_first && t.rows[row?index - 1].cells[0] == row.cells[0]>
<tr<#if follows> class="follows"</#if>><#list row.cells as cell><#if cell?index lt t.labels><th scope="row">${cell}<#if cell?counter == t.labels && row.marks?has_content><sup>${row.marks}</sup></#if></th><#else><td class="n">${cell}</td></#if></#list></tr>
  </#list>
</tbody>
</table></div>
<div class="notes">
  <#if t.legend?has_content><p>${t.legend}</p></#if>
  <#list t.notes as note><p><#if note.mark?has_content><sup>${note.mark}</sup> </#if>${note.text}</p></#list>
  <#if t.warnings?size gt 2 || t.warnings?has_content && t.kind == "grid">
<p class="warning">The <a href="#findings">warnings under Findings</a> concern these numbers too.</p>
  <#else>
    <#list t.warnings as warning><p class="warning">Warning: ${warning}</p></#list>
  </#if>
</div>
</div>
</#macro>

<#macro remarks lines>
  <#list lines><ul class="remarks"><#items as line><li>${line}</li></#items></ul></#list>
</#macro>

<#macro statements kinds inWords=true>
  <#list run.plan.statements?filter(s -> kinds?seq_contains(s.kind))>
<dl>
    <#items as s>
<dt><#if s.name?has_content && s.kind != "variable"><b>${s.name}</b> </#if><code>${s.formula}</code></dt>
<dd><#if inWords && s.words != s.formula><p>${s.words}</p></#if><@prose s.prose/></dd>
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
