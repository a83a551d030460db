<#import "/parts.ftlh" as parts>
<h2>Principal strata</h2>
<p>Bounds on each stratum's share of the population, in the scenario ${detail.scenario}.</p>
<@parts.table ["stratum", "at least", "at most"] detail.strata?map(s -> [s.stratum, show(s.lower), show(s.upper)])/>
