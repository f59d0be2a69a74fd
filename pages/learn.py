"""Learn: the problem and the algorithm in short lessons, each with its own link."""

from irp.lessons.common.navigation import show_lesson

show_lesson()
