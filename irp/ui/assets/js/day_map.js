// Paints a simulated day over a bare map: the vans, the tanks, transfers and shortages. Its schedule is from charts/maps/day_maps.py.

import { mountChart } from "./chart.js"
import { between, paintLine, paintTanks, paintTrips, paintVan, penFor, tanksAt, viewOf } from "./tanks.js"

const SHORT = "#e0301e", TRANSFER = "#009e73"
export const DRIVEN = 0.55, USED = 0.75  // the shares of a day at which the vans are home, and the demand is known
export const calm = () => matchMedia("(prefers-reduced-motion: reduce)").matches

export function setText(element, words) {
  if (element.textContent !== words) element.textContent = words
}

// A chart inside a larger component. It takes the component's colours and time, and its own figure.
export function mountPart(parentElement, data, name, figure, overlay, more = {}) {
  const own = { ...data, key: `${data.key} ${name}`, value: JSON.stringify(figure), ...more }
  return mountChart({ parentElement, data: own }, overlay)
}

// Paints over a chart, whenever that is drawn and whenever it is asked to.
export class Overlay {
  constructor(parent, repaint) {
    Object.assign(this, { div: parent.querySelector(".live-chart"), canvas: document.createElement("canvas"), repaint })
  }

  drawn() {
    this.div.querySelector(".main-svg").after(this.canvas)  // under the hover labels
    this.repaint()
  }

  addedTo(layout) { return layout }

  pen() { return this.div._fullLayout && this.div.isConnected ? penFor(this.canvas, this.div.offsetWidth, this.div.offsetHeight) : null }
}

export function withRoads(schedule) {
  for (const trip of schedule.periods.flatMap(period => period.trips)) {
    trip.bends = [0, ...trip.stops].map((from, leg) => schedule.roads[[from, trip.stops[leg] ?? 0]])
  }
  return schedule
}

export const viewFor = (div, schedule) => viewOf(div, schedule, { dx: 0, dy: 0 })

export function paintDay(pen, view, schedule, period, share) {
  const day = schedule.periods[period], driven = Math.min(share / DRIVEN, 1), surprise = (share - USED) / (1 - USED)
  const vans = share > 0 ? paintTrips(pen, view, day, driven) : []
  if (surprise > 0) for (const node of day.short) paintFlash(pen, view, node, surprise)
  const tanks = tanksAt(view, schedule, { period, driven, used: (share - DRIVEN) / (USED - DRIVEN) })
  paintTanks(pen, view, schedule, share > 0 ? tanks : tanks.map(tank => ({ ...tank, colour: null })))
  if (driven < 1) vans.forEach((van, index) => paintVan(pen, view, van, schedule.fleet ? van.mark ?? index + 1 : null))
  if (surprise > 0) paintSurprises(pen, view, day, surprise)
}

export function paintSurprises(pen, view, day, share) {
  for (const [from, to] of day.transfers) paintArrow(pen, view, view.at(from), view.at(to), Math.min(2 * share, 1))
  for (const node of day.short) paintBadge(pen, view, node, SHORT, "!")
}

export function paintDisc(pen, [x, y], radius, colour, opacity) {
  Object.assign(pen, { fillStyle: colour, globalAlpha: opacity })
  pen.beginPath()
  pen.arc(x, y, radius, 0, 2 * Math.PI)
  pen.fill()
  pen.globalAlpha = 1
}

function paintFlash(pen, view, node, share) {
  paintDisc(pen, view.at(node), view.size * between(0.8, 2.6, share), SHORT, 0.6 * (1 - share))
  paintDisc(pen, view.at(node), view.size * 0.95, SHORT, 0.35)
}

export function paintBadge(pen, view, node, colour, sign) {
  const [x, y] = view.at(node), radius = Math.max(5, 0.32 * view.size), corner = [x + 0.45 * view.size, y - 0.55 * view.size]
  paintDisc(pen, corner, radius, colour, 1)
  Object.assign(pen, { fillStyle: "#fff", font: `bold ${1.6 * radius}px sans-serif`, textAlign: "center", textBaseline: "middle" })
  pen.fillText(sign, corner[0], corner[1] + 0.5)
}

// Bowed, so that it is not taken for a route, and shows between close neighbours.
function paintArrow(pen, view, [x0, y0], [x1, y1], share) {
  const length = Math.hypot(x1 - x0, y1 - y0) || 1, bow = Math.max(0.25 * length, 0.9 * view.size) / length
  const clear = Math.min(0.5 * view.size / length, 0.2)
  const points = Array.from({ length: 13 }, (_, step) => {
    const t = between(clear, 1 - clear, share * step / 12), aside = 4 * t * (1 - t) * bow
    return [x0 + t * (x1 - x0) + aside * (y1 - y0), y0 + t * (y1 - y0) - aside * (x1 - x0)]
  })
  const [[bx, by], [x, y]] = points.slice(-2), heading = Math.atan2(y - by, x - bx), barb = Math.max(7, 0.45 * view.size)
  const [left, right] = [0.5, -0.5].map(turn => [x - barb * Math.cos(heading + turn), y - barb * Math.sin(heading + turn)])
  for (const line of [points, [left, [x, y], right]]) paintLine(pen, line, TRANSFER, Math.max(2, view.size / 7))
}
