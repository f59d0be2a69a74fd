"""HAIR's own settings, which stand in the place of Pc, Pm and Pvns."""

from typing import Any

import streamlit as st

from irp.model import Instance
from irp.model.parameters import MAX_MIP_NODES, MOVES_PER_ROUND, default_jump_after
from irp.ui.more_controls import Load, Save, setting
from irp.ui.state.controls import bound, optional_number

SLIDER_END = 50
HAIR_ROUND = f"a generation is {MOVES_PER_ROUND} moves, a step of the improvement that gains, or a jump"
HELP = {
    "tabu_tenure": "For how many moves, and a few more by chance, a change may not be undone. At 0 the search has no "
    "memory, and steps straight back into the local optimum that it left.",
    "penalty_after": "The vehicle may be overloaded and the supplier overdrawn, at a price. It doubles after so many "
    "moves in a row that break the rule, and halves after as many that keep it.",
    "jump_after": "After this many moves without a new best plan, visits leave their usual periods. It is checked "
    f"every {MOVES_PER_ROUND} moves; 0 for never. Empty: a number that suits the instance's size.",
    "mip_nodes": "How many branch-and-bound nodes each integer program may take. At 0 there are no programs, and HAIR "
    "is a plain tabu search.",
}


def hair_controls(instance: Instance, load: Load, save: Save, key: str) -> None:
    def field(name: str) -> dict[str, Any]:
        return {"help": HELP[name], **setting(load, save, key, name)}

    # A link or a file may hold a larger number than the sliders offer.
    bound(st.slider, "Tabu tenure", 0, max(SLIDER_END, load().tabu_tenure), **field("tabu_tenure"))
    bound(st.slider, "Penalty after", 1, max(SLIDER_END, load().penalty_after), **field("penalty_after"))
    usual = str(default_jump_after(instance))
    optional_number("Jump after", placeholder=usual, **field("jump_after"))
    bound(st.number_input, "MIP nodes", 0, MAX_MIP_NODES, step=50, **field("mip_nodes"))
