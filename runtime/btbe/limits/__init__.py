"""The paper's limits and their time to signal, for exact times and for rounded ones."""
