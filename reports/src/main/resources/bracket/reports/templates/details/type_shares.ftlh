<#import "/parts.ftlh" as parts>
<details class="printed"><summary>Shares of the principal strata</summary>
<p>Bounds on each stratum's share of the population, in the scenario ${detail.scenario}.<#if run.data.units??> They make no allowance for sampling error.</#if></p>
<@parts.table ["stratum", "at least", "at most"] detail.strata?map(s -> [s.stratum, typeset(s.lower), typeset(s.upper)])/>
</details>
