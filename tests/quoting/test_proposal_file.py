import pytest

from quoteapp.common.errors import InputError
from quoteapp.quoting.proposals.file import parse_proposal

APPLICATION = {"product": "sample-level-term", "insured": [{"age": 40, "sex": "male"}]}


def proposal(*names, **fields):
    options = [{"name": name, "applications": [APPLICATION]} for name in names]
    return parse_proposal({"options": options} | fields)


@pytest.mark.parametrize("name", ["B\u00e1sica", "Ba\u0301sica", "B\u00e1sica "])
@pytest.mark.parametrize("recommended", ["B\u00e1sica", "Ba\u0301sica", "B\u00e1sica "])
def test_the_recommended_option_is_found_however_its_name_is_stored(name, recommended):
    assert proposal("Completa", name, recommended=recommended).advice.recommended == 1


def test_two_options_cannot_have_names_that_look_the_same():
    with pytest.raises(InputError, match="another option has this name"):
        proposal("B\u00e1sica", "Ba\u0301sica")
