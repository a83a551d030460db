<#import "/parts.ftlh" as parts>
<h2>Exact bounds</h2>
<p>These bounds were confirmed in rational arithmetic. For each end, results.json holds a population that attains it and prices that prove that no population goes further. <code>bracket verify PLAN results.json</code> checks both against the plan and the data, without a solver.</p>
<@parts.table ["bound", "scenario", "lower", "upper"] run.results?filter(r -> r.certificate??)?map(r -> [r.name, r.scenario, r.certificate.lower.value, r.certificate.upper.value])/>
<@parts.remarks run.results?filter(r -> r.not_exact??)?map(r -> r.name + " (" + r.scenario + ") is not confirmed exactly: " + r.not_exact + ".")/>
