"""Users' families for the tests, each derived once in a process."""

import functools

from btbe.families.family import family_from_source
from btbe_derive import Parameter, Spec, load_spec
from btbe_derive.compiler import compile_spec


def family_of(spec):
    return family_from_source(compile_spec(spec).source)


@functools.cache
def family_of_file(path):
    return family_of(load_spec(path))


def transitions(examples, **formulas):
    """A spec with positive parameters. A transition that is plain text is a hazard."""
    table = {name: {"hazard": each} if isinstance(each, str) else each for name, each in formulas.items()}
    return Spec("mine", parameters={k: Parameter("(0, inf)", v) for k, v in examples.items()}, transitions=table)
