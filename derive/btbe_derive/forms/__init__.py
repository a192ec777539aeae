"""The front ends. Each form of spec has one that makes a sequential model of it, and a search for its faults."""

from btbe.errors import BtbeError
from btbe_derive.forms.sequential import SequentialModel
from btbe_derive.forms.survival import model_of_survival
from btbe_derive.forms.survival_faults import survival_faults
from btbe_derive.forms.transition_faults import transition_faults
from btbe_derive.forms.transitions import model_of_transitions
from btbe_derive.stages.regions import Regions


def sequential_model(regions: Regions) -> SequentialModel:
    return model_of_transitions(regions) if regions.spec.transitions else model_of_survival(regions)


def check_distribution(model: SequentialModel) -> None:
    """Refuse a spec that is no distribution, with the cause and a witness."""
    spec = model.regions.spec
    for fault in transition_faults(model) if spec.transitions else survival_faults(model):
        raise BtbeError(f"{spec.name} is no distribution: {fault}.")
