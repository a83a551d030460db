<#import "/parts.ftlh" as parts>
<#assign located = detail?filter(a -> a.where??)?has_content bounded = detail?filter(a -> a.lower??)?has_content>
<#function cells a>
  <#return [a.assumption] + located?then([cell(a.where!"overall")], []) + [a.claim, a.fits?then("fits", "does not fit")] + bounded?then((a.lower??)?then([typeset(a.lower), typeset(a.upper)], ["", ""]), [])>
</#function>
<details<#if detail?size lte 12> open</#if>><summary>${result.name}<#if result.scenario != "baseline"> (${result.scenario})</#if>: which alternatives fit</summary>
<@parts.table ["assumption"] + located?then(["where"], []) + ["alternative", "in the data"] + bounded?then(["lower bound", "upper bound"], []), detail?map(a -> cells(a))/>
<p class="aside"><#if result.status == "ok"><@parts.once "The bounds span all the alternatives that fit."/></#if><#if located><@parts.once "A choice within some covariate cells may be judged by those cells alone, and a cell without units fits every alternative."/></#if><#if run.data.units??><@parts.once "This is no test: in a sample, chance alone can keep a true alternative from fitting."/></#if></p>
</details>
