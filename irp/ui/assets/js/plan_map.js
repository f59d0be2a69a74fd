// A plan's map: a live chart, with tanks painted over it and a strip of periods below. Play needs no server.

import { mountChart } from "./chart.js"
import { tell } from "./feed.js"
import { buildStrip, markStrip, paintStrip } from "./period_strip.js"
import { StreetMap } from "./street_map.js"
import { between, legsOf, paintLine, paintTanks, paintTrips, paintVan, penFor, tankShapes, tanksAt, viewOf } from "./tanks.js"

const FRAME = 1000 / 30  // milliseconds, as are the others
const CHANGE = 450  // for the legs that a better plan has dropped to fade
const USING = 1100
const CROWDED = 100  // customers. A smooth fade would take the time that their updates need

const maps = new WeakMap()

const driving = ({ trips }) => trips.length ? between(2200, 6500, Math.max(...trips.map(trip => trip.stops.length)) / 80) : 300
const legsIn = (view, { trips }) => trips.flatMap(trip => legsOf(view, trip))
const pairOf = ({ from, to }) => [from, to].sort().join()

class PlanMap {
  constructor(root) {
    Object.assign(this, { root, div: root.querySelector(".live-chart"), strip: root.querySelector(".period-strip") })
    this.canvas = document.createElement("canvas")
    this.streets = new StreetMap(root, on => tell(`${this.key} tiles`, on))
    this.div.addEventListener("pointerdown", () => this.moment && this.pick(this.schedule.panels.length > 1 ? null : this.moment.period))
  }

  // The chart has been drawn, zoomed or resized.
  drawn({ schedule }) {
    this.div.querySelector(".main-svg").after(this.canvas)  // under the hover labels
    const old = this.schedule, panels = ({ panels, x }) => [x, panels.map(panel => panel.period)].join()
    if (schedule !== old) {
      const sameView = old && old.periods.length === schedule.periods.length && panels(old) === panels(schedule)
      if (old?.periods.length !== schedule.periods.length || String(old.x) !== String(schedule.x)) {
        buildStrip(this.strip, schedule.periods.length, { play: () => this.play(), pick: period => this.pick(period) })
        Object.assign(this, { moment: null, playing: false })
      }
      Object.assign(this, { schedule, before: sameView ? old : null, changed: performance.now() })
    }
    this.streets.drawn(this.div, schedule, schedule.panels.map(panel => viewOf(this.div, schedule, panel)))
    paintStrip(this.strip, schedule)
    this.paint()
  }

  pick(period) {
    Object.assign(this, { moment: null, playing: false })
    this.paint()
    markStrip(this.strip, period, false)
    tell(`${this.key} pick`, period)
  }

  play() {
    this.moment ??= { period: this.periods()[0], time: 0 }
    Object.assign(this, { playing: !this.playing, painted: performance.now() })
    this.paint()
  }

  // Those that Play goes through.
  periods() {
    const { panels, periods } = this.schedule
    return panels.length > 1 ? panels.map(panel => panel.period) : [...periods.keys()]
  }

  moveOn(milliseconds) {
    const { period } = this.moment, time = this.moment.time + Math.min(milliseconds, 200)
    if (time < driving(this.schedule.periods[period]) + USING) this.moment = { period, time }
    else if (period < this.periods().at(-1)) this.moment = { period: period + 1, time: 0 }
    else Object.assign(this, { moment: null, playing: false })
  }

  paint() {
    const { div, schedule } = this, now = performance.now()
    if (!div.isConnected || !div._fullLayout) return
    if (this.playing) this.moveOn(now - this.painted)
    const pen = penFor(this.canvas, div.offsetWidth, div.offsetHeight), change = this.before ? (now - this.changed) / CHANGE : 1
    for (const panel of schedule.panels) {
      const view = viewOf(div, schedule, panel)
      if (this.moment) this.paintPlay(pen, view, schedule.panels.length > 1 ? panel.period : this.moment.period)
      else this.paintStill(pen, view, panel.period, change)
    }
    this.root.classList.toggle("in-play", Boolean(this.moment))
    this.root.classList.toggle("several", schedule.panels.length > 1)
    if (!this.moment) this.caption(schedule.panels.length > 1 ? "" : schedule.periods[schedule.panels[0].period].title)
    markStrip(this.strip, this.moment?.period ?? (schedule.sideBySide ? null : schedule.panels[0].period), this.playing)
    Object.assign(this, { painted: now })
    div.dispatchEvent(new Event("painted", { bubbles: true }))
    clearTimeout(this.timer)
    const frame = this.playing || schedule.x.length < CROWDED ? FRAME : 4 * FRAME
    if (this.playing || change < 1) this.timer = setTimeout(() => requestAnimationFrame(() => this.paint()), frame - 10)
  }

  paintStill(pen, view, period, change) {
    const { schedule, before } = this, tanks = tanksAt(view, schedule, { period })
    if (change < 1) {
      const kept = new Set(legsIn(view, schedule.periods[period]).map(pairOf)), width = Math.max(1, view.size / 9)
      for (const leg of legsIn(view, before.periods[period]).filter(leg => !kept.has(pairOf(leg)))) {
        paintLine(pen, [...leg.points, view.at(leg.to)], leg.colour, width, 0.4 * (1 - change))
      }
      tanksAt(view, before, { period }).forEach((from, node) => {
        for (const part of ["old", "level"]) tanks[node][part] = between(from[part], tanks[node][part], change)
      })
    }
    paintTanks(pen, view, schedule, tanks)
  }

  paintPlay(pen, view, period) {
    const { schedule, moment } = this, plan = schedule.periods[period], drive = driving(plan)
    const time = period === moment.period ? moment.time : period < moment.period ? Infinity : 0
    const driven = Math.min(time / drive, 1), used = (time - drive) / USING
    const vans = paintTrips(pen, view, plan, driven)
    paintTanks(pen, view, schedule, tanksAt(view, schedule, { period, driven, used }))
    if (period !== moment.period) return
    if (driven < 1) vans.forEach(van => paintVan(pen, view, van, schedule.fleet ? van.mark : null))
    const idle = plan.closed.includes(0) ? "closed" : "no trip"
    const delivering = vans.length > 1 ? "the vans deliver" : vans.length ? "the van delivers" : idle
    this.caption(`${plan.name}: ${driven < 1 ? delivering : "customers use their stock"}`)
  }

  caption(words) {
    const line = this.root.querySelector(".map-caption")
    if (line.textContent !== words) line.textContent = words
  }

  // A layout with the tanks and the caption in it, for a picture of the chart.
  addedTo(layout) {
    const { div, schedule } = this, { panels, periods } = schedule
    const tanks = panels.flatMap(panel => tankShapes(viewOf(div, schedule, panel), schedule, panel))
    const corner = { xref: "paper", yref: "paper", x: 0.01, y: 1, yanchor: "bottom", showarrow: false }
    const caption = panels.length > 1 ? [] : [{ text: periods[panels[0].period].label, ...corner }]
    return { ...layout, shapes: [...layout.shapes, ...tanks], annotations: [...layout.annotations, ...caption] }
  }
}

export default component => {
  const root = component.parentElement.querySelector(".plan-map")
  if (!maps.has(root)) maps.set(root, new PlanMap(root))
  const map = Object.assign(maps.get(root), { key: component.data.key })
  return mountChart(component, map)
}
