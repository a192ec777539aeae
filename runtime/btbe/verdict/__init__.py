"""Whether the process changed anywhere in a run, and if so how and since when.

stays -> residuals (observed and expected) -> scan (the strangest stretch) -> change (its size, in words) -> verdict
"""
