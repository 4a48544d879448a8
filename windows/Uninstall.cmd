@echo off
setlocal DisableDelayedExpansion
set "home=%LOCALAPPDATA%\Programs\pmxl"
if not exist "%home%\program" goto not_installed

rem Windows cannot remove the current folder.
cd /d "%SystemRoot%"
if not exist "%home%\program\installer.py" goto remove_files
"%home%\program\python.exe" "%home%\program\installer.py" uninstall
if errorlevel 1 goto stopped

:remove_files
rmdir /s /q "%home%\program"
if exist "%home%\program.old" rmdir /s /q "%home%\program.old"
if exist "%home%\program" goto in_use
echo pmxl is uninstalled. Your workbooks stay as they are.
pause
rem All on one line, because this may be the file that is deleted.
del "%home%\Uninstall.cmd" 2>nul & rmdir "%home%" 2>nul & exit 0

:not_installed
echo pmxl is not installed.
pause
exit /b 0

:in_use
echo Some of pmxl's files are in use. Close Excel and LibreOffice, and run Uninstall again.
:stopped
pause
exit /b 1
