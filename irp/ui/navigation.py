"""The pages, and where their files are."""

from pathlib import Path

ASSETS = Path(__file__).parent / "assets"

PAGES = {  # the file's name, which is also the page's address: its icon and its help
    "solve": ("route", "Run the genetic or the memetic algorithm, and watch the plan improve."),
    "plan": ("edit_calendar", "Make or change a plan by hand, and let the solver finish it."),
    "instances": ("hub", "Browse the samples, or generate, edit and upload a network of your own."),
    "compare": ("compare_arrows", "Test whether a parameter matters, tune the settings, and race them."),
    "simulate": ("calendar_month", "Let demand surprise you, and see which way of planning copes best."),
    "benchmark": ("speed", "See our results beside the published ones, and run them again."),
    "challenge": ("trophy", "Set a class a challenge with a live leaderboard, or join one."),
    "learn": ("school", "Short lessons on the problem and on each step of the algorithm."),
    "work": ("folder_open", "All that you have made: open, rename, download or delete it."),
}

_folder = Path("pages")


def use_pages(folder: Path) -> None:
    global _folder
    _folder = folder


def page_path(name: str) -> Path:
    """What `st.page_link` and `st.switch_page` take for the page of this name."""
    return _folder / f"{name}.py"
