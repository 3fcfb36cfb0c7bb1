"""The notice filter of Red Flags, the public procurement watchdog."""
