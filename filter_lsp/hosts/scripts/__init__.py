"""Shell and PowerShell scripts as commands and words, and the HTTP calls that those make."""
