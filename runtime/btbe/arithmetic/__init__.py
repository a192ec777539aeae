"""The number systems that a generated formula runs on.

A formula is written once, against a namespace `xp`. `Floats` runs it in hardware, `Precise` in mpmath, and
`Bounds` wraps either to carry an error bound. `checked` climbs from one to the next until the bound is met.

The compiler copies into each module that a user derives as much of these files as it uses, and all of them once for the
built-ins. They may therefore import only each other, the standard library, NumPy, SciPy and (lazily) mpmath. Stored
modules call the methods of `xp` by name: add to them, but never rename or remove one.
"""
