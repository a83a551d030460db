<#import "/parts.ftlh" as parts>
<@parts.figure "densities"/>
