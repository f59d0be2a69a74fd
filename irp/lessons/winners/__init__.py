from irp.lessons.common.records import Lesson

LESSON = Lesson(
    number=12,
    key="winners",
    title="Will the winner win again?",
    terms={
        "Overfitting": "Choosing the setting that suits the instances tried, and their luck, and not their kind.",
        "Setting": "One choice of all the parameters and operators of a search.",
    },
)
