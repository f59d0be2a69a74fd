// You dispatch: pick the day's customers on the map or in the grid, and send the van. The other end is ui/simulate/dispatch.py.

import { Overlay, USED, calm, mountPart, paintBadge, paintDay, paintDisc, paintSurprises, setText, viewFor, withRoads } from "./day_map.js"
import { tell } from "./feed.js"
import { paintTanks } from "./tanks.js"
import { VisitGrid, number, percent } from "./visit_grid.js"

const DAY = 1500  // milliseconds
const DUE = "#d99400"

const dispatchers = new WeakMap()

class Dispatcher {
  constructor(root) {
    const find = selector => root.querySelector(selector)
    const grid = new VisitGrid(find(".visit-grid"), { toggle: ({ customer }) => this.toggle(customer) })
    Object.assign(this, { root, find, grid, overlay: new Overlay(root, () => this.paint()), chosen: new Set() })
    find(".send").onclick = ({ detail }) => {
      if (detail > 1) return  // a double click must not also let the next day pass
      tell(this.key, { day: this.morning.day, game: this.morning.game, customers: [...this.chosen] })
    }
    find(".pick-due").onclick = () => this.choose(new Set([...this.chosen, ...this.morning.due]))
    find(".pick-none").onclick = () => this.choose(new Set())
  }

  show(value) {
    if (value === this.value) return
    const before = this.morning, morning = JSON.parse(value)
    const nextDay = before?.game === morning.game && before.day + 1 === morning.day
    Object.assign(this, { value, morning, sent: nextDay && !calm() ? performance.now() : -Infinity })
    withRoads(morning.schedule)
    this.grid.build(morning.customers, morning.columns.map(title => ({ title, mark: title })))
    this.root.classList.toggle("ended", morning.ended)
    this.find(".pick-due").disabled = !morning.due.length
    setText(this.find(".pick-due"), morning.due.length ? "Pick those that are low" : "Nobody is low")
    this.choose(new Set())
  }

  look(day, customer) {
    const { customers, columns, due, colour } = this.morning, { name, takes, full, left, barred } = customers[customer - 1]
    const chosen = this.chosen.has(customer), [from, to] = left.slice(day).map(stock => stock + chosen * takes)
    const visit = chosen && !day, low = !chosen && !day && due.includes(customer)
    const state = visit ? `gets ${number(takes)}` : to < 0 ? "runs short" : low ? "low" : `ends with ${number(to)}`
    return {
      text: visit ? number(takes) : low ? "↓" : "",
      classes: `${visit ? "visit" : low ? "low" : to < 0 ? "still-dry" : ""}${barred[day] ? " closed" : ""}`,
      words: `${name}, ${columns[day]}: ${state}${barred[day] ? ", and cannot be visited" : ""}.`, colour, from: percent(from, full), to: percent(to, full),
    }
  }

  toggle(node) {
    if (this.morning.ended || this.morning.customers[node - 1].barred[0]) return
    if (!this.chosen.delete(node)) this.chosen.add(node)
    this.sent = -Infinity
    this.choose(this.chosen)
  }

  choose(chosen) {
    const { customers, room, unit, send } = this.morning
    const load = customers.reduce((sum, { customer, takes }) => sum + chosen.has(customer) * takes, 0)
    this.chosen = chosen
    this.grid.fill((day, customer) => this.look(day, customer))
    setText(this.find(".send"), chosen.size ? `${send}: ${chosen.size} stop${chosen.size > 1 ? "s" : ""}` : "No trip today")
    setText(this.find(".load"), `Load ${number(load)} of ${number(room)} ${unit}`.trim() + (load > room ? ": too much, so the most urgent go first" : ""))
    this.find(".load").classList.toggle("over", load > room)
    this.paint()
  }

  paint() {
    const { schedule, day, days, due, ended, colour } = this.morning, pen = this.overlay.pen()
    const share = (performance.now() - this.sent) / DAY, yesterday = schedule.periods[0], [trips, events] = yesterday?.words ?? []
    cancelAnimationFrame(this.frame)
    setText(this.find(".trips"), share < 1 ? `Day ${day}: ${trips}` : ended ? `After day ${days}` : `Morning of day ${day + 1} of ${days}`)
    setText(this.find(".events"), events && share > USED ? `Day ${day}: ${events}` : "")
    if (!pen) return
    const view = viewFor(this.overlay.div, schedule)
    if (share < 1) {
      paintDay(pen, view, schedule, 0, share)
      this.frame = requestAnimationFrame(() => this.paint())
      return
    }
    for (const node of this.chosen) paintDisc(pen, view.at(node), view.size, colour, 0.3)
    const tanks = schedule.stock.at(-1).map((level, node) => this.chosen.has(node) ? { old: level, level: this.morning.targets[node], colour } : { old: level, level })
    paintTanks(pen, view, schedule, tanks)
    for (const node of due) if (!this.chosen.has(node)) paintBadge(pen, view, node, DUE, "↓")
    if (yesterday) paintSurprises(pen, view, yesterday, 1)
  }
}

export default ({ parentElement, data }) => {
  const root = parentElement.querySelector(".dispatch")
  if (!dispatchers.has(root)) dispatchers.set(root, new Dispatcher(root))
  const dispatcher = Object.assign(dispatchers.get(root), { key: data.key })
  if (!(data.at < dispatcher.at)) {  // the browser may get to two values in the wrong order
    dispatcher.at = data.at
    dispatcher.show(data.value)
  }
  const onClick = ({ item }) => item && dispatcher.toggle(item)
  const more = { at: dispatcher.at, alt: "Map of this morning's tanks", height: "var(--map-height)", clicks: true, onClick }
  return mountPart(root, data, "map", dispatcher.morning.map, dispatcher.overlay, more)
}
