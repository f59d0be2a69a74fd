"""Counting, inside a page, what the server sends and what the browser paints."""

from typing import NamedTuple

from playwright.sync_api import Page

# A class's browsers have computers of their own. Here they starve the server and each other, so a page can be made
# deaf: it still asks for every update and reads it, but draws none.
TAP = """{
  const fetched = window.fetch, plots = () => [...document.querySelectorAll('.js-plotly-plot')]
  const counts = window.counts = { updates: 0, drawn: 0, frames: 0, blank: 0 }
  window.fetch = async (address, ...rest) => {
    const answer = await fetched(address, ...rest)
    if (!String(address).includes('lab/feed')) return answer
    const news = await answer.json()
    counts.updates += 'convergence' in (news.parts ?? {})
    return { json: async () => window.deaf ? { ...news, parts: {} } : news }
  }
  let painted = false, last = null
  const endOfFrame = () => {
    const newest = document.querySelector('.st-key-convergence .js-plotly-plot')?.data[0].x
    counts.frames++
    counts.drawn += newest !== last
    counts.blank += plots().some(plot => !plot.querySelector('.cartesianlayer .subplot'))
    painted = false
    last = newest
  }
  addEventListener('painted', () => { painted ||= Boolean(requestAnimationFrame(endOfFrame)) })
}"""


class Rates(NamedTuple):
    """Each a second."""

    updates: float  # from the server, with a new generation
    drawn: float  # of those, by the convergence chart
    frames: float  # in which any chart or map was painted
    blank: float  # frames in which a chart was empty


def watch(pages: list[Page], seconds: float) -> list[Rates]:
    """Of pages that were given TAP before they opened."""
    read = "() => ({ ...counts, at: performance.now() / 1000 })"
    before = [page.evaluate(read) for page in pages]
    pages[0].wait_for_timeout(1000 * seconds)
    after = [page.evaluate(read) for page in pages]
    return [
        Rates(*((last[name] - first[name]) / (last["at"] - first["at"]) for name in Rates._fields))
        for first, last in zip(before, after, strict=True)
    ]
