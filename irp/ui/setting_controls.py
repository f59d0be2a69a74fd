"""The widget that suits a declared setting."""

from typing import Any

import streamlit as st

from irp.model.settings import Setting
from irp.ui.state.controls import Field, bound, decimal_number, optional_number


def setting_control(setting: Setting, field: Field, label: str = "", **options: Any) -> None:
    """`options` go to the widget, and override what follows from the declaration."""
    label, options = label or setting.title, {"help": help_for(setting), **field, **options}
    if setting.kind is bool:
        bound(st.toggle, label, **options)
    elif setting.choices:
        options = {"format_func": str.title, "required": True, "width": "stretch", **options}
        bound(st.segmented_control, label, options.pop("choices", setting.choices), **options)
    elif setting.default is None:
        optional_number(label, **options)
    else:
        low, high = setting.kind(setting.low), setting.kind(options.pop("high", setting.high))
        if setting.slider:  # a link or a file may hold more than the slider offers
            bound(
                st.slider, label, low, setting.kind(max(setting.slider, field["value"])), step=setting.step, **options
            )
        elif setting.kind is float:
            decimal_number(label, low, high, **options)
        else:
            bound(st.number_input, label, low, high, step=setting.step, **options)


def help_for(setting: Setting) -> str:
    return setting.about + f" Empty: {setting.unset}." * bool(setting.unset)
