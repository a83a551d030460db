<#import "parts.ftlh" as parts>
<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>
<style><#include "style.css" parse=false><#include "document.css" parse=false></style>
</head>
<body>
<main>
<h1>${title}</h1>
<#list blocks as b>
  <#if b.type == "heading">
<h${b.level}>${b.text}</h${b.level}>
  <#elseif b.type == "paragraph">
<p>${b.text}</p>
  <#elseif b.type == "code">
<pre>${b.text}</pre>
  <#elseif b.type == "items">
<ul><#list b.lines as line><li>${line}</li></#list></ul>
  <#elseif b.type == "table">
<@parts.table b.header b.rows/>
  <#elseif b.type == "entry">
<div class="entry">
<p><#if b.name?has_content><b>${b.name}</b>: </#if>${b.words}</p>
    <#list b.mathematics><p class="mathematics"><#items as s><#if s.is_variable><var>${s.text}</var><#else>${s.text}</#if></#items></p></#list>
    <#list b.prose as paragraph><p class="prose">${paragraph}</p></#list>
</div>
  <#elseif b.type == "display">
<div class="display">${b.markup}</div>
  <#else>
<figure>${b.markup}<figcaption>${b.caption}</figcaption></figure>
  </#if>
</#list>
</main>
</body>
</html>
