"""Fit a flexible family: choose its transitions and their knots, and then maximise the whole likelihood."""
