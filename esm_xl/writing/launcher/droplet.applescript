-- The source of "Solve on Mac.app", which passes the dropped files to the launcher beside it, in a Terminal window.

on run
	solveInTerminal({})
end run

on open droppedFiles
	solveInTerminal(droppedFiles)
end open

on solveInTerminal(droppedFiles)
	set launcherPath to (POSIX path of (path to me)) & "/../Solve on Mac.command"
	set commandLine to "/bin/sh " & (quoted form of launcherPath)
	repeat with droppedFile in droppedFiles
		set commandLine to commandLine & " " & (quoted form of (POSIX path of (contents of droppedFile)))
	end repeat
	tell application "Terminal"
		activate
		do script commandLine
	end tell
end solveInTerminal
