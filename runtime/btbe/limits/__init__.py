"""The paper's limits, their time to signal, and the alpha that gives a time to signal."""
