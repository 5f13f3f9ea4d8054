@echo off
rem Drop a workbook onto this file to solve it. Written by "esm-xl launcher".
rem Paths may hold any sign, so none is used in brackets, in a call, or with delayed expansion.

rem Explorer puts no quotes around a dropped path such as C:\R&D\plan.xlsx, and the arguments are then cut short.
rem start.py reads the whole command line instead.
setlocal EnableDelayedExpansion
set "ESM_XL_COMMAND_LINE=!cmdcmdline!"
setlocal DisableDelayedExpansion
set "ESM_XL_LAUNCHER=%~nx0"
set "START=%~dp0esm-xl_files\start.py"
set "STATUS=1"

rem On a network share, Windows first prints a warning about the current folder, which is not used here.
cls
title esm-xl
if not exist "%START%" goto no_files

rem Each Python is really tried: the python.exe that comes with Windows only points to the Microsoft Store.
set "PYTHON="
for %%P in ("py.exe -3.13" "py.exe -3.12" "py.exe -3.11" "python.exe" "py.exe -3.14") do call :try %%~P
if not defined PYTHON goto no_python

%PYTHON% -I "%START%" %*
set "STATUS=%ERRORLEVEL%"
goto finish

:try
if defined PYTHON exit /b
%* -I "%START%" --is-suitable <nul >nul 2>&1
if "%ERRORLEVEL%"=="0" set "PYTHON=%*"
exit /b

:no_files
echo The folder esm-xl_files is missing. It must be in the same folder as this launcher.
echo If they came in a zip file, extract all of it first.
goto finish

:no_python
echo esm-xl needs Python 3.11 to 3.14, 64-bit, and none was found on this computer.
echo Install Python 3.13 from https://www.python.org/downloads/ or ask your IT service for it.
echo Then drop the workbook onto the launcher again.

:finish
echo.
pause
rem Without /b, so that what follows an unquoted ampersand in a dropped path is not taken for a command.
exit %STATUS%
