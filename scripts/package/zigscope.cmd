@echo off
rem The zigscope command on Windows: the app's own Electron runs the command line, as Node would.
setlocal
set ELECTRON_RUN_AS_NODE=1
"%~dp0..\zigscope.exe" "%~dp0..\resources\app.asar\dist\cli.cjs" %*
exit /b %errorlevel%
