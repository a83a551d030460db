<#import "/parts.ftlh" as parts>
<h2>Exact bounds</h2>
<p>These bounds were confirmed in rational arithmetic. For each end, results.json holds a population that attains it and prices that prove that no population goes further. <code>bracket verify PLAN results.json</code> checks both against the plan and the data, without a solver.</p>
<@parts.table ["bound", "scenario", "lower", "upper"] run.results?filter(r -> r.certificate??)?map(r -> [r.name, r.scenario, r.certificate.lower.value, r.certificate.upper.value])/>
<#assign others = run.results?filter(r -> r.not_exact??)>
<#list others?map(r -> r.not_exact) as reason><#if said.first(reason, "")>
<p class="aside">Not confirmed exactly, because ${reason}: ${others?filter(r -> r.not_exact == reason)?map(r -> r.name + " (" + r.scenario + ")")?join(", ")}.</p>
</#if></#list>
