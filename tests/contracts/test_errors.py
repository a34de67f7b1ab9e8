"""Bad input gets the same clear message in every frontend."""

import numpy as np
import pytest

import pystats as ps
from frontends import FRONTENDS, Refused
from frontends.common import split

X = [1.0, 2.0, 4.0]
DAYS = np.arange(3).astype("M8[D]")

MISTAKES = [
    ({"window": 0}, "window is 0; use a length above 0"),
    ({"window": 2.5}, "use a whole number of rows"),
    ({"window": np.inf}, "use a finite number"),
    ({"min_samples": 3}, "min_samples is 3, but the window has 2 rows"),
    ({"ddof": -1}, "ddof is -1"),
    ({"center": True, "lookahead": 1}, "center sets the lookahead"),
    ({"center": True, "window": None}, "no center"),
    ({"closed": "both", "min_samples": 4}, "min_samples is 4, but the window has 3 rows"),
    ({"weights": [1, 2]}, "weights has 2 rows but x has 3"),
    ({"weights": [1, -2, 1]}, "weights has -2 at row 1"),
    ({"weights": [1, 1, np.inf]}, "weights has inf at row 2"),
    ({"weights": [np.nan, 1, 1]}, "weights has NaN at row 0"),
    ({"weights": [1, 1e300, 1]}, "their total could overflow"),
    ({"x": [1, np.nan, 2], "nan_policy": "raise"}, "x has NaN at row 1"),
    ({"window": "1d"}, "the rows have no times"),
    ({"window": "1d", "by": X}, "by holds plain numbers"),
    ({"by": DAYS}, "give a duration such as"),
    ({"window": "2M", "by": DAYS}, "write months as in '2mo'"),
    ({"window": "1.h", "by": DAYS}, "is not a duration"),
    ({"window": "2i1d", "by": DAYS}, "is not a duration"),
    ({"window": "1.5mo", "by": DAYS}, "not a whole number of months"),
    ({"window": "-1mo", "by": DAYS}, "use a length above 0"),
    ({"window": "1mo"}, "the rows have no times"),
    ({"window": "1mo", "by": DAYS, "center": True}, "takes no center or lookahead"),
    ({"window": "since", "by": X}, "pass those times as at"),
    ({"window": "since"}, "the rows have no times"),
    ({"window": "999999d", "by": DAYS}, "over 292 years"),
    ({"window": "99999d", "by": DAYS}, "or window=None to expand"),
    ({"by": [1, np.inf, 3]}, "by has inf at row 1"),
    ({"deltas": [1, 0, 3]}, "deltas has 0 at row 1; steps must be finite and above 0"),
    ({"deltas": [2**62, 2**62, 1]}, "too large to compare exactly"),
    ({"window": "1d", "deltas": DAYS}, "pass them as by"),
    ({"by": X, "deltas": X}, "pass one of them"),
    ({"at": X}, "at gives times, but the rows have none"),
    ({"by": X, "at": DAYS}, "convert one to the other's type"),
]


def messages(name, arguments, frontends=FRONTENDS):
    found = set()
    for frontend in frontends:
        with pytest.raises(Refused) as caught:
            FRONTENDS[frontend](name, *split(arguments))
        # In C a duration is read before it is known to be the window.
        found.add(str(caught.value).replace("window '", "'"))
    return found


@pytest.mark.parametrize(("mistake", "words"), MISTAKES)
def test_one_message_everywhere(mistake, words):
    (message,) = messages("rolling_var", {"x": X, "window": 2} | mistake)
    assert words in message


@pytest.mark.parametrize(
    ("name", "mistake", "words"),
    [
        ("moment", {"order": 33}, "order is 33; use 1 to 32"),
        ("rolling_approx_quantile", {"window": 2, "q": 1.0, "order": 5}, "q is 1"),
        ("rolling_zscore", {"window": 2, "by": X, "at": X}, "leave at out"),
        ("cov", {"y": [1.0]}, "y has 1 rows but x has 3"),
    ],
)
def test_other_statistics(name, mistake, words):
    (message,) = messages(name, {"x": X} | mistake)
    assert words in message


@pytest.mark.parametrize(
    ("mistake", "words"),
    [
        ({"x": ["a", "b", "c"]}, "x holds text; convert it to numbers first"),
        ({"x": DAYS}, "x holds dates, times or durations"),
        ({"kind": "centered"}, "kind is 'centered'; use 'central', "),
        ({"order": [2, 2]}, "different values"),
        ({"order": 2.5}, "use a whole number"),
        ({"order": "2"}, "use a whole number"),
        ({"ddof": np.nan}, "use a number"),
        ({"normalize_weights": None}, "use True or False"),
        ({"normalize_weights": 1}, "use True or False"),
        ({"min_samples": -1}, "use 0 or more"),
        ({"window": True}, "use a number or a duration"),
    ],
)
def test_mistakes_that_c_types_rule_out(mistake, words):
    arguments = {"x": X, "window": 2, "order": 2} | mistake
    (message,) = messages("rolling_moment", arguments, ["numpy", "pyarrow", "polars"])
    assert words in message


def test_a_bad_row_of_many_samples_names_its_sample():
    with pytest.raises(ValueError, match="weights has -1 at row 1 of sample 2"):
        ps.mean(np.ones((2, 3)), weights=[[1, 1, 1], [1, 1, -1]])
