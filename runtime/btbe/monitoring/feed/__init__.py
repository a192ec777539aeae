"""A feed's lines: each is parsed, told from those read before, and put in order of time."""
