<#import "/parts.ftlh" as parts>
<#list detail as table>
  <#if table?is_first || detail[table?index - 1].name != table.name>
<h2>Grid: ${table.name}</h2>
<p>Each row relaxes some assumptions by the entropy at the head of each column. Bounds are in square brackets<#if table.cells?filter(c -> c.interval??)?has_content>, and ${percent(run.plan.level)} confidence intervals in round ones</#if>.</p>
  </#if>
  <#assign base = run.results?filter(r -> r.name == table.of && r.scenario == "baseline")?first>
<h3>${table.of}</h3>
  <#if base.status == "ok">
<p>As the plan is written: [${show(base.lower)}, ${show(base.upper)}]<#if !base.sharp>, not sharp</#if><#if base.interval??> (${show(base.interval.lower)}, ${show(base.interval.upper)})</#if>.</p>
  </#if>
  <#list table.columns?chunk(4) as columns>
<div class="scroll"><table>
<thead><tr><th scope="col">relaxing</th><#list columns as column><th scope="col">${column}</th></#list></tr></thead>
<tbody>
    <#list table.rows as row>
      <#assign cells = table.cells?filter(c -> c.row == row && columns?seq_contains(c.column))>
      <#if cells?has_content>
<tr><td>${row}</td><#list columns as column><td><#list cells?filter(c -> c.column == column) as c><#if c.status == "ok">[${show(c.lower)}, ${show(c.upper)}]<#if !c.sharp>*</#if><#if c.interval??><br>(${show(c.interval.lower)}, ${show(c.interval.upper)})</#if><#else>${c.status}</#if></#list></td></#list></tr>
      </#if>
    </#list>
</tbody>
</table></div>
  </#list>
<@parts.remarks table.notes/>
</#list>
