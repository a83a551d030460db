@echo off
rem Runs Bracket from the folder that this file is in.
setlocal DisableDelayedExpansion
set "jar=%~dp0lib\bracket.jar"

set "java="
for %%J in (java.exe) do set "java=%%~$PATH:J"
if defined JAVA_HOME set "java=%JAVA_HOME:"=%\bin\java.exe"
if not exist "%java%" (
  echo bracket: error: Java 17 or later is needed, on PATH or in JAVA_HOME 1>&2
  exit /b 2
)

rem Class-data sharing: an archive suits only one Java, which the size of its library tells apart.
rem The .tried file spares later runs a failed attempt, and shows that the folder is writable.
for %%M in ("%java%\..\..\lib\modules") do set "archive=%~dp0lib\classes-%%~zM.jsa"
if exist "%archive%.tried" goto start
copy /y nul "%archive%.tried" >nul 2>nul
if not exist "%archive%.tried" goto start
"%java%" -XX:+UseSerialGC "-XX:ArchiveClassesAtExit=%archive%.draft" -jar "%jar%" run "%~dp0specs\lipid.bracket" --out "%~dp0lib\training" >nul 2>nul <nul && move /y "%archive%.draft" "%archive%" >nul 2>nul
rmdir /s /q "%~dp0lib\training" >nul 2>nul

:start
set "sharing="
if exist "%archive%" set sharing="-XX:SharedArchiveFile=%archive%"
"%java%" -XX:+UseSerialGC -XX:-UsePerfData -Xshare:auto -Xlog:disable %sharing% %BRACKET_JAVA_OPTS% -jar "%jar%" %*
exit /b %ERRORLEVEL%
