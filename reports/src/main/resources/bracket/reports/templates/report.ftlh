<#import "parts.ftlh" as parts>
<#function has kind><#return run.plan.statements?filter(s -> s.kind == kind)?has_content></#function>
<#macro results kind>
  <#list tables?filter(t -> t.kind == kind) as t>
<@parts.table t.header t.rows/>
<@parts.remarks t.remarks/>
  </#list>
</#macro>
<#macro detailsOf kind>
  <#list run.results as r><#if r.kind == kind><@parts.details resultDetails[r?index] r/></#if></#list>
</#macro>
<#assign title = run.plan.title?has_content?then(run.plan.title, "Bracket report")>
<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>
<style><#include "style.css" parse=false></style>
</head>
<body>
<main>
<h1>${title}</h1>
<@parts.prose run.plan.prose/>
<@parts.remarks run.warnings/>
<#if has("bound")>
<h2>Bounds</h2>
<@results "bound"/>
<@parts.figure "bounds"/>
<@parts.statements ["bound"]/>
<@detailsOf "bound"/>
</#if>
<#if has("estimate")>
<h2>Estimates</h2>
<@results "estimate"/>
<@parts.statements ["estimate"]/>
<@detailsOf "estimate"/>
</#if>
<#if has("test")>
<h2>Tests</h2>
<@results "test"/>
<@parts.statements ["test"]/>
<@detailsOf "test"/>
</#if>
<#if has("sweep") || has("breakdown")>
<h2>Sensitivity</h2>
  <#list tables?filter(t -> t.kind == "sweep") as t>
<h3>${t.name}</h3>
<@parts.figure "sweep-" + t.name/>
<@parts.remarks t.remarks/>
<details><summary>The numbers</summary><@parts.table t.header t.rows/></details>
  </#list>
<@results "breakdown"/>
<@parts.statements ["sweep", "breakdown"]/>
<@detailsOf "sweep"/>
<@detailsOf "breakdown"/>
</#if>
<@parts.details runDetails run/>
<#if has("variable")>
<h2>The model</h2>
<@parts.statements ["variable", "stratum", "assume", "relax", "scenario", "grid"]/>
</#if>
<#if run.data??>
<h2>The data</h2>
<@parts.table ["rows", "number"], [["read", run.data.rows_read]] + run.data.dropped?map(d -> ["dropped: " + d.cause, d.rows]) + [["used", run.data.rows_used]]/>
<p><#if run.data.units??>The rows used stand for ${run.data.units} units<#if run.data.clusters??> in ${run.data.clusters} clusters</#if>.<#else>The data are a population table, with no sampling error.</#if></p>
<@parts.remarks run.data.guesses/>
<@parts.statements ["data"]/>
</#if>
<h2>Provenance</h2>
<p>Plan fingerprint: <code>${run.plan.fingerprint}</code></p>
<#if run.data??><p>Data SHA-256: <code>${run.data.sha256}</code></p></#if>
</main>
</body>
</html>
