from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from irp.classroom.names import LONGEST_NAME, are_alike, checked_name
from irp.model import InputError


@pytest.mark.parametrize(
    "other",
    [
        "ALICE MOE",
        " alice  moe ",
        "AliceMoe.",
        "AIice Moe",  # a capital i
        "A1ice M0e",
        "\u0410li\u0441\u0435 \u041c\u043ee",  # Cyrillic
        "\u0391lice M\u03bfe",  # Greek
        "Ａｌｉｃｅ 𝐌𝐨𝐞",
        "Alíce Moë",
        "Ali\u200bce\u3164Moe\ufe0f",
        "alice rnoe",
    ],
)
def test_a_name_that_could_pass_for_another_is_the_same(other):
    assert are_alike(checked_name(other), "Alice Moe")


def test_different_names_are_different():
    names = ["Ali", "Al", "Ada", "Adam", "Team 1", "Team 2", "Team 10", "Иван", "Илан", "李明", "李敏", "कमल", "कमला"]
    assert not any(are_alike(*pair) for pair in combinations(names, 2))


@pytest.mark.parametrize("text", ["", "  ", "\u3164", "\u200d", "\ufe0f", "!!!", "x" * 31, "x" * 10**6], ids=len)
def test_a_blank_or_long_name_is_refused(text):
    with pytest.raises(InputError, match="A name"):
        checked_name(text)


@given(st.text("aé <\t\r\0\x1b\x85\xa0\u0301\u200b\u200d\u2028\u2066\u3164", max_size=LONGEST_NAME // 2))
def test_a_name_stays_on_one_line_and_the_right_way_round_and_is_accepted_again(text):
    name = checked_name(f"A\n\u202e{text}")
    assert name.replace("\u200c", "").replace("\u200d", "").isprintable()
    assert checked_name(name) == name
