"""Seeded simulation of a judge's times to signal, with units run back to back."""
