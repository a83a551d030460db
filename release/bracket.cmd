@echo off
rem Runs Bracket from the folder that this file is in.
setlocal DisableDelayedExpansion
call :locate
rem Some shells get the folder wrong even so.
if not exist "%root%lib\bracket.jar" for %%B in (bracket.cmd) do set "root=%%~dp$PATH:B"
set "jar=%root%lib\bracket.jar"
if not exist "%jar%" (
  echo bracket: error: lib\bracket.jar is missing; do not copy bracket.cmd out of its folder 1>&2
  exit /b 2
)

set "needed=bracket: error: Java 17 or later is needed, on PATH or in JAVA_HOME"
set "java="
for %%J in (java.exe) do set "java=%%~$PATH:J"
if not defined JAVA_HOME goto check
set "java=%JAVA_HOME:"=%\bin\java.exe"

:check
if not exist "%java%" (
  echo %needed% 1>&2
  exit /b 2
)

rem This starts no virtual machine, and prints a line such as: openjdk full version "17.0.15+6"
set "version=17"
for /f "usebackq tokens=2,4" %%A in (`call "%java%" -fullversion 2^>^&1`) do if "%%A"=="full" set "version=%%~B"
for /f "delims=.+-" %%M in ("%version%") do set "major=%%M"
if %major% LSS 17 (
  echo %needed%; "%java%" is Java %version% 1>&2
  exit /b 2
)

rem Class-data sharing: an archive suits only one Java, which the size of its library tells apart.
rem The .tried file spares later runs a failed attempt, and shows that the folder is writable.
for %%M in ("%java%\..\..\lib\modules") do set "archive=%root%lib\classes-%%~zM.jsa"
if exist "%archive%.tried" goto start
copy /y nul "%archive%.tried" >nul 2>nul
if not exist "%archive%.tried" goto start
"%java%" "@%root%lib\java.options" "-XX:ArchiveClassesAtExit=%archive%.draft" -jar "%jar%" run "%root%specs\lipid.bracket" --out "%root%lib\training" >nul 2>nul <nul && move /y "%archive%.draft" "%archive%" >nul 2>nul
rmdir /s /q "%root%lib\training" >nul 2>nul

:start
set "sharing="
if exist "%archive%" set sharing="-XX:SharedArchiveFile=%archive%"

rem Bracket writes UTF-8, so the console must read it. Without nul, chcp would use up standard input.
set "page="
for /f "tokens=2 delims=:." %%P in ('chcp ^<nul 2^>nul') do set "page=%%P"
if defined page chcp 65001 <nul >nul 2>nul
"%java%" "@%root%lib\java.options" %sharing% %BRACKET_JAVA_OPTS% -jar "%jar%" %*
set "status=%ERRORLEVEL%"
if defined page chcp %page% <nul >nul 2>nul
exit /b %status%

rem When this file is found through PATH by a name in quotes, only a subroutine knows its folder.
:locate
set "root=%~dp0"
exit /b
