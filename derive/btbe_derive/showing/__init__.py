"""A derivation for people to read."""
