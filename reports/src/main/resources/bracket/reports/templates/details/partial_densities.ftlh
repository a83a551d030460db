<#import "/parts.ftlh" as parts>
<h2 id="densities">Outcomes by arm</h2>
<@parts.figure "densities"/>
