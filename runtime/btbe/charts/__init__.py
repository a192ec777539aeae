"""The charts as users hold them, what their runs return, and their file."""
