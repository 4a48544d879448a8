@echo off
setlocal DisableDelayedExpansion
if not exist "%~dp0program\python.exe" goto not_unpacked
"%~dp0program\python.exe" "%~dp0program\installer.py" install
set "status=%errorlevel%"
pause
exit /b %status%

:not_unpacked
echo Unpack the zip first: right-click it, choose Extract All, and double-click Install in the new folder.
pause
exit /b 1
