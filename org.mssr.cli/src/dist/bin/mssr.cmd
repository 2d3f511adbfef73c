@echo off
rem Starts the MSSR command line. MSSR_OPTS holds further options for the JVM.
setlocal
set "MSSR_JAVA=java"
if defined JAVA_HOME set "MSSR_JAVA=%JAVA_HOME%\bin\java.exe"
"%MSSR_JAVA%" -XX:+UseSerialGC -Xss16m "-Dmssr.runtime=%~dp0..\lib\mssr-runtime.jar" %MSSR_OPTS% -jar "%~dp0..\lib\mssr.jar" %*
exit /b %ERRORLEVEL%
