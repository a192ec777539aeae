import pytest

import btbe


def test_rounded_ties_are_compared_as_cells(eyes):
    ranking = btbe.rank_families(*eyes, families=["clayton_weibull", "mobw"])
    assert [fit.model.family.name for fit in ranking] == ["mobw", "clayton_weibull"]
    assert ranking[1].loglik == pytest.approx(-1543.3818, abs=1e-3)
    assert ranking[0].loglik == btbe.fit("mobw", *eyes, 0.01).loglik
    assert "multiple of 0.01" in ranking.warnings[0]


def test_exact_ties_leave_out_the_families_without_them(example):
    ranking = btbe.rank_families(*example("mobe").rvs(300, rng=0))
    assert {fit.model.family.name for fit in ranking} == {"mobe", "mobw", "shock_weibull", "flexible"}
    assert "cannot produce a tie" in ranking.left_out["gbe"]
    assert "Not ranked" in repr(ranking)


def test_the_true_family_wins(example):
    ranking = btbe.rank_families(*example("frank_weibull").rvs(800, rng=0))
    assert ranking[0].model.family.name == "frank_weibull"
    assert not any("badly" in sentence for sentence in ranking.warnings)


def test_even_the_best_may_fit_badly(adults):
    assert "Even the best family, mobw" in btbe.rank_families(*adults, families=["gbe", "mobw"]).warnings[0]


@pytest.mark.parametrize(("families", "message"), [("gbe", "must be a list"), ([], "must be"), (["gbe"], "No family")])
def test_nothing_to_rank(families, message):
    with pytest.raises(btbe.BtbeError, match=message):
        btbe.rank_families([2] * 9, [3] * 9, families=families)
