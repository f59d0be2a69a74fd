// The strip under a plan's map: Play, a small map for each period, and All.

import { paintLine, penFor, wayOf } from "./tanks.js"

function button(className, html, onclick) {
  return Object.assign(document.createElement("button"), { type: "button", className, innerHTML: html, onclick })
}

export function buildStrip(strip, periods, { play, pick }) {
  const tiles = Array.from({ length: periods }, (_, period) =>
    button("tile", `<canvas></canvas><span></span>`, () => pick(period)))
  const all = button("all", "<i></i><span>All</span>", () => pick(null))
  all.title = "Show the periods side by side"
  const player = button("play", "<i></i><span>Play</span>", play)
  player.title = "Drive the plan through the periods, and watch the stock move. While presenting, press P"
  strip.replaceChildren(player, ...tiles, ...(periods > 1 ? [all] : []))
}

// `period` is null while all are shown.
export function markStrip(strip, period, playing) {
  strip.querySelectorAll(".tile").forEach((tile, place) => { tile.ariaPressed = place === period })
  strip.querySelector(".all")?.setAttribute("aria-pressed", period === null)
  strip.querySelector(".play").classList.toggle("playing", playing)
  strip.querySelector(".play span").textContent = playing ? "Hold" : "Play"
}

export function paintStrip(strip, schedule) {
  const { x, y, left, bottom, stretch } = schedule, style = getComputedStyle(strip)
  const bold = Number(style.getPropertyValue("--chart-scale") || 1), ink = style.color
  const { clientWidth: width, clientHeight: height } = strip.querySelector("canvas")
  const scale = Math.min(width / schedule.width, height / schedule.height / stretch)
  const point = ([x, y]) => [
    width / 2 + (x - left - schedule.width / 2) * scale,
    height / 2 - (y - bottom - schedule.height / 2) * scale * stretch,
  ]
  const at = node => point([x[node], y[node]])
  const square = (pen, node, size) => pen.fillRect(at(node)[0] - size / 2, at(node)[1] - size / 2, size, size)
  strip.querySelectorAll(".tile").forEach((tile, period) => {
    const { trips, colour, title, mark, closed } = schedule.periods[period], pen = penFor(tile.firstChild, width, height)
    tile.title = tile.ariaLabel = title
    if (tile.lastChild.textContent !== String(mark)) tile.lastChild.textContent = mark
    tile.classList.toggle("closed", Boolean(closed?.includes(0)))
    tile.style.setProperty("--colour", colour)
    pen.fillStyle = "#8a91a399"
    if (x.length < 60) x.forEach((_, node) => square(pen, node, 1.6))
    for (const trip of trips) paintLine(pen, wayOf({ at, point }, trip).points, trip.colour, (x.length < 60 ? 1.5 : 1) * bold)
    pen.fillStyle = ink
    square(pen, 0, 4)
  })
}
