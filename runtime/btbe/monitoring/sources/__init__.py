"""Where a monitor's lines come from: a pipe, a file that is followed as it grows, or a CSV log."""
