<#import "parts.ftlh" as parts>
<#function has kinds><#return run.plan.statements?filter(s -> kinds?seq_contains(s.kind))?has_content></#function>
<#function workingsHave key><#return resultDetails?filter(keys -> keys?seq_contains(key))?has_content></#function>
<#macro tablesOf kind>
  <#list tables?filter(t -> t.kind == kind) as t><@parts.noted t/></#list>
</#macro>
<#-- A long table is folded under its forest plot. -->
<#macro subgroupsOf kind>
  <#list tables?filter(t -> t.kind == kind + "-subgroups") as t>
<@parts.figure t.id/>
    <#if t.rows?size gt 31>
<details class="printed"><summary>${t.title}: the table of all ${t.rows?size - 1}, and its notes</summary><@parts.noted t/></details>
    <#else>
<@parts.noted t/>
    </#if>
  </#list>
</#macro>
<#-- A quantile's first figure stands in the text, and those of its other scenarios are folded. -->
<#macro levelsOf name>
  <#local ids = run.results?filter(r -> r.name == name)?map(r -> "levels-" + r.scenario + "-" + name)?filter(id -> figures[id]??)>
  <#if ids?has_content><@parts.figure ids[0]/></#if>
  <#if ids?size gt 1>
<details class="printed"><summary>${name} across levels in the other scenarios, on the same axes</summary><#list ids[1..] as id><@parts.figure id/></#list></details>
  </#if>
</#macro>
<#macro detailsOf kind>
  <#list run.results as r><#if r.kind == kind><@parts.details resultDetails[r?index] r/></#if></#list>
</#macro>
<#-- Details of the whole run have their places below; one that has none comes before Provenance. -->
<#assign placed = ["by_arm", "fit", "type_shares", "partial_densities", "grids", "registration", "tightening"]>
<#macro runDetail key><#if runDetails?seq_contains(key)><@parts.details [key] run/></#if></#macro>
<#assign title = run.plan.title?has_content?then(run.plan.title, "Bracket report")>
<#assign body>
<section id="findings">
<h2>Findings</h2>
<#if findings.setting?has_content><p>${findings.setting}</p></#if>
<@parts.caveats findings.alerts?map(text -> {"lead": "", "text": text})/>
<#list findings.passages as p>
<div class="finding">
<p class="question"><b>${p.name}</b><#if p.standing?has_content> <span class="tag ${p.standing}">${p.standing}</span></#if> ${p.question}</p>
<p><@parts.answer p.answer/></p>
  <#list p.others><ul class="others"><#items as other><li><@parts.answer other/></li></#items></ul></#list>
<@parts.caveats p.notes/>
</div>
<#else>
<p>The plan asks for no bound, test or estimate.</p>
</#list>
<@parts.caveats findings.shared/>
<@parts.remarks run.warnings?map(w -> "Warning: " + w)/>
</section>
<#if has(["variable"])>
<h2 id="model">The model</h2>
<@parts.figure "diagram"/>
<details class="printed"><summary>The variables</summary><@parts.statements ["variable"]/></details>
<h3>Assumptions</h3>
  <#if !has(["assume"])><p>As written, the plan assumes nothing beyond the diagram and the variables' domains.</p></#if>
<@parts.statements ["assume", "relax"]/>
  <#if has(["stratum"])><h3>Strata</h3><@parts.statements ["stratum"]/></#if>
  <#if has(["scenario"])><h3>Scenarios</h3><p>The plan as written is the baseline. Each scenario changes it.</p><@parts.statements ["scenario"]/></#if>
</#if>
<#if run.data??>
<h2 id="data">The data</h2>
<@tablesOf "sample"/>
<@tablesOf "arms"/>
<@parts.statements ["data"]/>
</#if>
<@runDetail "fit"/>
<#if has(["bound"])>
<h2 id="bounds">Bounds</h2>
<@tablesOf "bound"/>
<@parts.figure "bounds"/>
<@parts.statements ["bound"] false/>
  <#list quantiles as name><@levelsOf name/></#list>
<@subgroupsOf "bound"/>
<@runDetail "type_shares"/>
  <#assign workings><@detailsOf "bound"/></#assign>
  <#if workings?markup_string?trim?has_content>
<details><summary>How each bound comes about</summary>
    <#if workingsHave("closed_form")><p>The symbols of the formulas are explained under <a href="#implications">Testable implications</a>.</p></#if>
    <#if workingsHave("attained_by")><p>A population that attains an end is a set of shares of response types that fits the data and the assumptions.</p></#if>
${workings}</details>
  </#if>
</#if>
<@runDetail "tightening"/>
<#if has(["estimate"])>
<h2 id="estimates">Estimates</h2>
<@tablesOf "estimate"/>
<@parts.statements ["estimate"] false/>
<@detailsOf "estimate"/>
</#if>
<#if has(["test"])>
<h2 id="tests">Tests</h2>
<@tablesOf "test"/>
<@parts.statements ["test", "family"] false/>
<@subgroupsOf "test"/>
<@detailsOf "test"/>
</#if>
<@runDetail "partial_densities"/>
<#if !has(["bound"])><@runDetail "type_shares"/></#if>
<#if has(["sweep", "breakdown", "grid"])>
<h2 id="sensitivity">Sensitivity</h2>
  <#if byOdds && runDetails?seq_contains("weighting")>
<p>An odds factor lets a unit's true odds be up to that many times the fitted odds, or that many times smaller.<@parts.once sentences.odds/></p>
  </#if>
  <#list tables?filter(t -> t.kind == "sweep") as t>
    <#if figures[t.id]??>
<@parts.figure t.id/>
<div class="notes"><@parts.notes t.notes?filter(n -> n.mark == "") "Figure " + figureCount/></div>
<details><summary>The numbers of this curve, and their notes</summary><@parts.noted t false/></details>
    <#else>
<@parts.noted t/>
    </#if>
  </#list>
<@tablesOf "breakdown"/>
<@tablesOf "grid"/>
<@parts.statements ["sweep", "breakdown", "grid"] false/>
<@detailsOf "sweep"/>
<@detailsOf "breakdown"/>
</#if>
<@runDetail "registration"/>
<@parts.details runDetails?filter(key -> !placed?seq_contains(key)) run/>
<h2 id="provenance">Provenance</h2>
<dl class="facts">
<dt>Software</dt><dd>Bracket <#include "version.txt" parse=false></dd>
<dt>Plan fingerprint</dt><dd><code>${run.plan.fingerprint}</code></dd>
<#if run.data??><#list run.data.samples![run.data] as sample><dt><#if sample.name??>SHA-256 of ${sample.name}<#else>Data SHA-256</#if></dt><dd><code>${sample.sha256}</code></dd></#list></#if>
<dt>Edition</dt><dd>${run.plan.edition}<#list run.plan.statements?filter(s -> s.kind == "edition") as s>. ${s.words}<@parts.prose s.prose/></#list></dd>
<dt>Inference</dt><dd><#list run.plan.statements?filter(s -> s.kind == "inference") as s><code>${s.formula}</code><@parts.prose s.prose/></#list><p>Unless the plan says otherwise, random methods take ${defaults.draws} draws from the seed ${defaults.seed}.</p></dd>
<#if !runDetails?seq_contains("registration")><dt>Registration</dt><dd>This run was not compared with one.</dd></#if>
</dl>
<#list references>
<h3>References</h3>
<ul class="references">
  <#items as source><li>${source.text} <span>For ${source.subject}.</span></li>
  </#items>
</ul>
</#list>
</#assign>
<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>
<style><#include "style.css" parse=false><#include "report.css" parse=false></style>
</head>
<body>
<main>
<h1>${title}</h1>
<@parts.prose run.plan.prose/>
<nav aria-label="Contents"><#list body?markup_string?matches('<h2 id="([a-z_]+)">([A-Za-z ]+)</h2>') as section><a href="#${section?groups[1]}">${section?groups[2]}</a> </#list></nav>
${body}
</main>
</body>
</html>
