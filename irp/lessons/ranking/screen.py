"""Lesson 4: the ranking, step by step."""

import streamlit as st

from irp.lessons.common.maps import lesson_map
from irp.lessons.common.navigation import title_row
from irp.lessons.common.networks import dairy
from irp.lessons.common.widgets import ask, controls_and_pictures, share_of_screen, slider, stepper, tell
from irp.lessons.common.wording import brief
from irp.lessons.ranking import logic as lesson
from irp.model import Instance
from irp.ui.live.chart import live_chart


def show() -> None:
    title_row()
    st.markdown(
        "A search needs somewhere to start. The **ranking** is a rule of thumb that makes a first plan: sort the "
        "customers by urgency, then go through the periods. Serve whoever would run out, and use any room left in the "
        "van to move stock to where it is cheaper to keep. The van drives in the order of the list."
    )
    controls, pictures = controls_and_pictures()
    with controls:
        about = "With a smaller van, some customers must be served early or left out."
        instance = dairy(slider("Van capacity", "room", 90, 130, int(dairy().capacity), about, step=10))
        steps = lesson.ranking_steps(instance)
        step = steps[stepper("Decision", "decision", 0, len(steps) - 1, "The sort, then two steps for each period.")]
        tell(f"**{step.title}**\n\n{step.text}")
        load = f"Load in period {step.period + 1}: {brief(step.load)} of {brief(instance.capacity)}"
        st.progress(min(step.load / instance.capacity, 1.0), load)
    with pictures:
        st.table([_line(instance, row) for row in step.rows], border="horizontal", alt="The ranking's decisions")
        supplier = brief(instance.holding[0])
        st.caption(
            f"Cover is what a full store holds ÷ its demand. A **bold** holding cost is below the dairy's {supplier}."
        )
        routes = lesson_map(instance, step.plan, aspect=3, crosses=False)
        live_chart(routes, key="ranking_map", alt="The visits decided so far", height=share_of_screen(0.48))
    ask(lesson.question(instance))


def _line(instance: Instance, row: lesson.Row) -> dict[str, str]:
    i = row.customer
    usable = instance.maximum[i] - instance.minimum[i]
    cheap = instance.holding[i] < instance.holding[0]
    decision = f":green-badge[gets {brief(row.quantity)}]" if row.quantity else ":gray-badge[waits]"
    return {
        "Customer": f"**{instance.names[i]}**",
        "Cover": f"{brief(usable)} ÷ {brief(instance.demand[0, i])} =\u00a0**{brief(row.cover)}**",
        "Holding": f":blue[**{brief(instance.holding[i])}**]" if cheap else brief(instance.holding[i]),
        "Stock": brief(row.stock),
        "Decision": ":gray[not decided yet]" if row.quantity is None else f"{decision} {row.why}",
    }
