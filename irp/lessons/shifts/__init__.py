from irp.lessons.common.records import Lesson

LESSON = Lesson(
    number=13,
    key="shifts",
    title="Shifts and closed days",
    terms={
        "Closed day": "A period in which a customer takes no delivery, or the supplier sends nobody out.",
        "Fixed cost": "What a vehicle costs for each period in which it drives, however far it goes.",
        "Shift": "The most time that a vehicle works in a period: loading, driving and unloading.",
    },
)
