"""The judges with memory, which add up the evidence of many events."""
