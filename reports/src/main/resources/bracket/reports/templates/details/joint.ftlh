<p>${result.name}<#if result.scenario != "baseline"> (${result.scenario})</#if>: probabilities within the entropies attain ${typeset(detail.attained_lower)} and ${typeset(detail.attained_upper)}.</p>
