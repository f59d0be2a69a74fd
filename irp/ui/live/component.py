"""Streamlit components whose code is a module in assets/js, which the server hands out."""

from typing import Any

import streamlit as st

_LOADER = """export default component => {
  const shown = import(new URL("lab/NAME.js", location.href)).then(module => module.default(component))
  return () => shown.then(cleanUp => cleanUp())
}"""


def browser_module(name: str, html: str = "") -> Any:
    # Not isolated, since Plotly puts its styles in the document's head.
    return st.components.v2.component(name, html=html or None, js=_LOADER.replace("NAME", name), isolate_styles=False)
