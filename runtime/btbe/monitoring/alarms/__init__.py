"""Alarms: what a person is told of the signals and of the feed, and the command that takes it to them."""
