"""Seeded simulation of a judge's times to signal, with vectors run back to back."""
