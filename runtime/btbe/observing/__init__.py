"""Vectors as they were watched: how, what was seen of each, and their events in order."""
