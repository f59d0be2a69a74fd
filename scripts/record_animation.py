"""Record the README's animation from the real app: `python -m scripts.record_animation`."""

from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image
from playwright.sync_api import Page, sync_playwright

from irp.search import compile_kernels
from tests.browser.support import button, launch_chromium, serving, watched_page

IMAGES = Path(__file__).parents[1] / "docs" / "images"
FRAMES, FRAME_MS, WIDTH = 16, 450, 1080


def picture(page: Page) -> Image.Image:
    return Image.open(BytesIO(page.screenshot())).convert("RGB")


def film(page: Page) -> list[Image.Image]:
    """The landing page, a default run, and its end."""
    page.goto("/")
    page.locator(".js-plotly-plot .trace").first.wait_for()
    page.wait_for_timeout(3000)
    frames = [picture(page)]
    button(page, "Run").click()
    page.mouse.move(0, 0)
    for _ in range(FRAMES):
        page.wait_for_timeout(FRAME_MS)
        frames.append(picture(page))
    page.get_by_text("Finished").first.wait_for()
    page.wait_for_timeout(2000)
    return [*frames, picture(page)]


def with_one_palette(frames: list[Image.Image]) -> list[Image.Image]:
    """Smaller, and quantised as one tall picture, so that no colour flickers between frames."""
    height = WIDTH * frames[0].height // frames[0].width
    strip = Image.new("RGB", (WIDTH, height * len(frames)))
    for row, frame in enumerate(frames):
        strip.paste(frame.resize((WIDTH, height), Image.Resampling.LANCZOS), (0, row * height))
    strip = strip.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=1, dither=Image.Dither.NONE)  # keeps rare colours
    return [strip.crop((0, row * height, WIDTH, (row + 1) * height)) for row in range(len(frames))]


if __name__ == "__main__":
    compile_kernels()
    with TemporaryDirectory() as scratch, serving(Path(scratch) / "server.log") as address, sync_playwright() as driver:
        with watched_page(launch_chromium(driver), address) as page:
            frames = film(page)
        IMAGES.mkdir(exist_ok=True)
        first, *rest = with_one_palette(frames)
        durations = [1500, *[FRAME_MS] * FRAMES, 3000]
        first.save(IMAGES / "solve.gif", save_all=True, append_images=rest, duration=durations, loop=0, optimize=True)
