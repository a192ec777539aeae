"""The state file, in which a monitor survives a crash."""
