import pandas as pd
import pytest

import recorded
from paths import EXAMPLES


@pytest.fixture(scope="session")
def aids():
    return pd.read_csv(EXAMPLES / "aids.csv")


@pytest.fixture(scope="session")
def adults(aids):
    rows = aids[(aids.group == "adult") & (aids.infection_months > 0)]
    return rows.infection_months.to_numpy(float), rows.diagnosis_months.to_numpy(float)


@pytest.fixture(scope="session")
def eyes():
    frame = pd.read_csv(EXAMPLES / "retinopathy.csv")
    return frame.treated_months, frame.untreated_months, frame.treated_observed, frame.untreated_observed


@pytest.fixture(scope="session")
def example():
    return recorded.example
