<p>${result.name}<#if result.scenario != "baseline"> (${result.scenario})</#if>: probabilities within the entropies attain ${show(detail.attained_lower)} and ${show(detail.attained_upper)}.</p>
