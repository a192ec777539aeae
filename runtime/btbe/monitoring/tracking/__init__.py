"""The units in flight: each is followed from stay to stay, and its stays are judged."""
