<#import "/parts.ftlh" as parts>
<#assign byArm = detail.arms?map(arm -> "entropy, " + arm)>
<#macro ranking rows>
<@parts.table ["assumption", "rank", "predictor", "deviance"] + byArm, rows?map(p -> [p.assumption, "${p.block}, ${p.rank}", p.predictor, brief(p.deviance), typeset(p.entropy[0]), typeset(p.entropy[1])])/>
</#macro>
<#if detail.calibrations?has_content || detail.predictors?has_content>
<h2 id="entropies">Calibrated entropies</h2>
<p>An entropy <i>e</i> lets a unit's true probability differ from its score <i>p</i> by <i>e</i> times the root of <i>p</i>(1 &minus; <i>p</i>). A calibration is the average such change when the model loses a predictor or takes the other link.<#if byOdds> An entropy is not an odds factor, so these numbers give no scale for the results that relax by odds.</#if></p>
  <#if detail.calibrations?has_content>
<@parts.table ["assumption", "by", "omitted"] + byArm, detail.calibrations?map(c -> [c.assumption, c.by, c.predictor!"", typeset(c.entropy[0]), typeset(c.entropy[1])])/>
  </#if>
  <#if detail.predictors?has_content>
<details class="printed"><summary>The strongest predictors, by the rise in deviance without each</summary>
<@ranking detail.predictors?filter(p -> p.rank <= 3)/>
</details>
    <#if detail.predictors?filter(p -> p.rank gt 3)?has_content>
<details><summary>All predictors</summary><@ranking detail.predictors/></details>
    </#if>
  </#if>
</#if>
<h2 id="weights">Propensity scores and weights</h2>
<@parts.table ["assumption", "score", "link", "coefficients", "deviance", "separated units"], detail.models?map(m -> [m.assumption, m.score, detail.link, m.coefficients, typeset(m.deviance), m.separated])/>
<#list detail.models as model>
<@parts.figure "overlap-" + model?counter/>
<p><#list model.overlap as o>Where ${o.group}, the score runs from ${typeset(o.smallest)} to ${typeset(o.largest)}. </#list><#if model.collinear?has_content>Left out as constant or collinear: ${model.collinear?join(", ")}.</#if></p>
</#list>
<#if detail.weights?has_content>
<h3>Weights, before any relaxation</h3>
<@parts.table ["mean", "estimate", "units", "effective size", "heaviest unit", "over 10 times average"], detail.weights?map(w -> [w.mean, typeset(w.estimate), w.units, w.effective_size?round, percent(w.largest_share), w.extreme])/>
<@parts.figure "weights"/>
</#if>
<p><#if detail.trim gt 0>Trimming at ${brief(detail.trim)} leaves out ${detail.trimmed} units with an outcome. The bounds are about units like those that remain.<#else>No unit is trimmed.</#if></p>
<#if detail.subsampling?has_content>
<h3>Subsamples</h3>
<@parts.table ["subsamples", "size", "failed", "with separation", "with collinear columns"], detail.subsampling?map(s -> [s.draws, "${s.size} of ${s.of} ${s.drawn}", s.failed, s.separated, s.collinear])/>
</#if>
