"""Whether the process changed anywhere in a run, and if so how and since when."""
