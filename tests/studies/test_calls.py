"""Building a template's calls by argument name. Expected formulas follow the signatures in docs/functions.md."""

import pytest

from pmpxl.studies.kit.calls import call, text


def test_named_arguments_take_their_places():
    formula = call("DESIGN_RAINFALL", "A1:A9", shape=0.1, return_period="B1")
    assert formula == 'DESIGN_RAINFALL(A1:A9,B1,"","",0.1)'
    assert call("DESIGN_RAINFALL", "A1:A9", 100, text("GEV")) == 'DESIGN_RAINFALL(A1:A9,100,"GEV")'


@pytest.mark.parametrize(
    ("first", "named", "says"),
    [
        (["A1:A9", 100], {"shapes": 0.1}, "no further argument called shapes"),
        (["A1:A9", 100], {"return_period": 10}, "no further argument called return_period"),
        (["A1:A9"], {"shape": 0.1}, "needs return_period"),
        (range(20), {}, "was given 20"),
    ],
)
def test_a_wrong_call_fails_when_the_template_is_built(first, named, says):
    with pytest.raises(TypeError, match=says):
        call("DESIGN_RAINFALL", *first, **named)
