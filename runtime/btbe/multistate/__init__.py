"""The law of a unit's stays: one interface, behind which stands a pair's family or a pathway's waits."""
