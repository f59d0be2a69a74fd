// Shows a leaderboard from a feed. A row slides to its new place, and lights up when its score changes.

import { listen } from "./feed.js"

const SLIDE = { duration: 700, easing: "ease-in-out" }, GLOW = { duration: 2500 }

export default ({ parentElement, data }) => {
  const board = parentElement.querySelector(".live-text"), rows = () => [...board.querySelectorAll("li")]
  return listen(data, value => {
    if (board.shown === value) return
    const before = new Map(rows().map(row => [row.dataset.name, [row.getBoundingClientRect(), row.dataset.score]]))
    const still = !board.shown || matchMedia("(prefers-reduced-motion: reduce)").matches
    board.innerHTML = JSON.parse(board.shown = value)
    for (const [row, now] of still ? [] : rows().map(row => [row, row.getBoundingClientRect()])) {
      const [was, score] = before.get(row.dataset.name) ?? [now]
      if (was.x !== now.x || was.y !== now.y) row.animate({ translate: [`${was.x - now.x}px ${was.y - now.y}px`, "0 0"] }, SLIDE)
      if (score !== row.dataset.score) row.animate([{ backgroundColor: "#009e7377", offset: 0 }], GLOW)
    }
  })
}
