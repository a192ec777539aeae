"""The probabilities of rounded times, each of which stands for a cell."""
