<#-- Pieces that the page and the templates of details share. -->
<#macro prose text>
  <#list text?split("\n\n") as paragraph><#if paragraph?trim?has_content><p class="prose">${paragraph}</p></#if></#list>
</#macro>

<#-- A sentence that the page needs only the first time. -->
<#macro once sentence><#if said.first(sentence, "")> ${sentence}</#if></#macro>

<#-- The letters of some notes, as links to their words. -->
<#macro marks texts><#list texts?map(t -> {"text": t, "letter": said.letter(t)})?sort_by("letter")><sup><#items as n><a href="#note-${n.letter}" title="${n.text}">${n.letter}</a><#sep>,</#items></sup></#list></#macro>

<#macro note text lead=""><sup id="note-${said.letter(text)}">${said.letter(text)}</sup> <#if lead?has_content>${lead}: </#if>${text}</#macro>

<#-- Notes in words if the page has not had them yet, and otherwise by where they are. -->
<#macro notes all place>
  <#local earlier = all?filter(n -> said.place(n.text)?has_content)>
  <#list all as n><#if said.first(n.text, place)><p><#if n.mark == "*">* </#if><@note n.text/></p></#if></#list>
  <#list earlier?map(n -> said.place(n.text)) as other>
    <#local there = earlier?filter(n -> said.place(n.text) == other)>
    <#if there[0].text == earlier[other?index].text>
<p><#if there?filter(n -> n.mark == "*")?has_content>* </#if><@marks there?map(n -> n.text)/> See ${other}.</p>
    </#if>
  </#list>
</#macro>

<#macro figure id>
  <#if figures[id]??>
    <#global figureCount = (figureCount!0) + 1>
<figure>${figures[id].svg}<figcaption><b>Figure ${figureCount}.</b> ${figures[id].subject}<#list figures[id].key as sentence><@once sentence/></#list></figcaption></figure>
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
  <#-- Where no row was dropped, a sentence says all that the account of rows would. -->
  <#local isWhole = t.kind == "sample" && t.rows?size == 2>
  <#if numbered && !isWhole><#global tableCount = (tableCount!0) + 1></#if>
  <#-- A sentence of the key that the findings have as a note is referred to like one. -->
  <#local all = t.key?filter(s -> said.isNote(s))?map(s -> {"mark": "", "text": s}) + t.notes>
<div class="noted ${t.kind}">
  <#if isWhole>
<p>All ${t.rows[0].cells[1]} rows<#if t.id != "sample"> of ${t.id?remove_beginning("sample-")}</#if> are used.<#list t.key as sentence><@once sentence/></#list> ${t.legend}</p>
  <#else>
<p class="caption"><#if numbered><b>Table ${tableCount}.</b> </#if>${t.title}.<@marks all?filter(n -> n.mark == "")?map(n -> n.text)/></p>
<div class="scroll"><table>
<thead><tr><#list t.header as cell><th scope="col"<#if cell?index gte t.labels> class="n"</#if>>${cell}</th></#list></tr></thead>
<tbody>
  <#list t.rows as row>
    <#local follows = row.cells[0] == "" || t.labels == 2 && !row?is_first && t.rows[row?index - 1].cells[0] == row.cells[0]>
<tr<#if follows> class="follows"</#if>><#list row.cells as cell><#if cell?index lt t.labels><th scope="row">${cell}<#if cell?counter == t.labels && row.marks?has_content><#local own = row.marks?split(",")><@marks t.notes?filter(n -> own?seq_contains(n.mark))?map(n -> n.text)/></#if></th><#else><td class="n<#if t.header[cell?index] == "Method"> method</#if>">${cell}</td></#if></#list></tr>
  </#list>
</tbody>
</table></div>
  </#if>
<div class="notes">
  <#if !isWhole><p><#list t.key as sentence><@once sentence/></#list> ${t.legend}</p></#if>
<@notes all isWhole?then("The data", numbered?then("Table " + (tableCount!0), "the numbers of an earlier curve"))/>
  <#if t.warnings?has_content><p class="warning">See the <a href="#findings">warning<#if t.warnings?size gt 1>s</#if> under Findings</a>.</p></#if>
</div>
</div>
</#macro>

<#macro caveats all>
  <#list all?filter(c -> said.first(c.text, "Findings"))><ul class="remarks"><#items as c><li><@note c.text c.lead/></li></#items></ul></#list>
</#macro>

<#macro share s><#if s.lower != s.upper>from ${percent(s.lower)} to </#if>${percent(s.upper)}</#macro>

<#macro answer a>${a.text}<@marks a.caveats/></#macro>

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
