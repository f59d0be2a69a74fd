"""Streamlit components whose code is a module in assets/js, which the server hands out."""

from typing import Any

import streamlit as st

# Streamlit also cleans up after a call that a newer one has overtaken, although its element stays in use.
LOADER = """export default component => {
  const onPage = () => component.parentElement.isConnected
  const shown = import(new URL("lab/NAME.js", location.href)).then(module => onPage() && module.default(component))
  return () => shown.then(cleanUp => cleanUp && !onPage() && cleanUp())
}"""


def browser_module(name: str, html: str = "") -> Any:
    # Not isolated, since Plotly puts its styles in the document's head.
    return st.components.v2.component(name, html=html or None, js=LOADER.replace("NAME", name), isolate_styles=False)
