from irp.lessons.common.records import Lesson

LESSON = Lesson(
    number=10,
    key="uncertainty",
    title="Uncertain demand",
    terms={
        "Fill rate": "The share of all demand that was met. The rest was lost.",
        "Forecast": "The demand that is expected. The true demand strays from it by the variation.",
        "Hindsight": "A plan made with all the demand known. Nobody could follow it, so it is for comparison.",
        "Look-ahead": "How many days a rolling plan covers.",
        "Reorder point": "The stock below which a customer is visited: a day's forecast, and the safety stock.",
        "Rolling plan": "Plan several days each morning from the true stock, and drive only the first.",
        "Safety stock": "Stock that a plan means to leave in the tank, in case demand is higher than forecast.",
        "Transshipment": "A transfer of stock from one customer to another that is short.",
    },
)
