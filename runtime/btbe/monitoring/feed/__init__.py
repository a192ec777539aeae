"""The monitor's input and output: bytes, lines, their times, and those that were read before."""
