"""Units as they were watched: how, what was seen of each, and the table of their stays."""
