<#import "/parts.ftlh" as parts>
<#function ends own><#return own.lower???then((own.lower == own.upper)?then(typeset(own.lower), "[${typeset(own.lower)}, ${typeset(own.upper)}]"), "")></#function>
<#function intervalOf own><#return own.interval???then(ends(own.interval), "")></#function>
<#assign learners = {"none": "no columns", "supplied": "the supplied column", "regression": "regression", "trees": "trees"}>
<#assign compared = run.results?filter(r -> r.tightened?? && r.tightened.used && r.tightened.without??)>
<h2 id="baseline">Baseline columns</h2>
<#if detail.columns?has_content>
<p>Each unit's outcomes are predicted from ${detail.columns?join(", ")}. The predictions come from other units, in ${detail.folds} folds, and the results are averaged over ${detail.splits} random split<#if detail.splits gt 1>s</#if>. Poor predictions make the bounds wider, and never make them invalid.</p>
</#if>
<#if compared?has_content>
<@parts.table ["bound", "with the columns", "interval", "without them", "interval"], compared?map(r -> [r.name + (r.scenario == "baseline")?then("", " (${r.scenario})"), ends(r.nearest!r), intervalOf(r), ends(r.tightened.without), intervalOf(r.tightened.without)])/>
<p>The choice between the two was made in the plan. Reporting whichever is narrower would overstate the precision.<#if detail.propensity??> Both are weighted by the propensity.</#if></p>
</#if>
<#list run.results?filter(r -> r.tightened?? && r.tightened.crossed??) as r>
<p>The ends of ${r.name}<#if r.scenario != "baseline"> (${r.scenario})</#if> cross: the lower is estimated at ${typeset(r.tightened.crossed.lower)} and the upper at ${typeset(r.tightened.crossed.upper)}. The test that the true ends do not cross has the p-value ${brief(r.tightened.crossed.p_value)}.</p>
</#list>
<#if detail.predicted?has_content>
<h3>How well they predict</h3>
<@parts.table ["variable", "arm", "explained", "chosen on training folds"], detail.predicted?map(p -> [variable(p.variable), cell(p.arm!""), "${(100 * p.explained)?round}%", p.chosen?keys?map(k -> "${learners[k]} (${p.chosen[k]})")?join(", ")])/>
<p>“Explained” is the share of the squared error that the predictions remove, out of fold, among units who are alike in the variables before it.</p>
</#if>
<#if detail.imputed?has_content>
<p>A missing value is given its column's median, or no category, and an indicator that it was missing. No unit is dropped for one: ${detail.imputed?map(i -> "${i.column} (${i.units} missing)")?join(", ")}.</p>
</#if>
<#if detail.propensity??>
<h3>Overlap</h3>
<@parts.figure "overlap"/>
<#assign rows = []>
<#list detail.propensity.overlap as o><#assign rows += [[cell(o.group), o.units, detail.propensity.effective_sizes[o?index]?round, typeset(o.smallest), typeset(o.largest)]]></#list>
<@parts.table ["arm", "units", "effective size", "least score", "greatest score"], rows/>
<p>The score is ${detail.propensity.score}, <#if detail.propensity.estimated>estimated out of fold<#else>as the plan gives it</#if>.</p>
</#if>
