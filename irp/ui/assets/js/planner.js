// The editor of plans. It shows the desk's view and sends it edits, and works nothing out. See ui/plan/editor.py.

import { mountPart, setText } from "./day_map.js"
import { drag } from "./dragging.js"
import { lineFor } from "./edit_line.js"
import { tell } from "./feed.js"
import { PlannerMap } from "./planner_map.js"
import { showCurve, showRival, showRoutes, showVisit } from "./planner_parts.js"
import { VisitGrid, cellOf, element, number, percent } from "./visit_grid.js"

const PAUSE = 400  // milliseconds without an edit, after which a page that asks for it is drawn again
const FIRST_WORDS = "Click a cell to visit a customer in that period, and drag a stop to move it. A red cell is a tank that runs short."
const UNREACHED = "The server cannot be reached. Your changes are sent as soon as it answers."

const planners = new WeakMap()
const named = visits => new Set(visits?.map(visit => visit.join(" ")))

class Planner {
  constructor(root) {
    const find = selector => root.querySelector(selector), send = edit => this.send({ ...this.at, ...edit })
    Object.assign(this, { root, find })
    this.map = new PlannerMap(this)
    this.grid = new VisitGrid(find(".visit-grid"), { toggle: cell => this.toggle(cell), select: cell => this.select(cell), key: (...all) => this.press(...all) })
    for (const button of root.querySelectorAll("[data-do]")) button.onclick = ({ detail }) => {
      if (detail < 2 || !button.matches(".solver")) this.send({ do: button.dataset.do })  // or a double click would stop it again
    }
    const edits = { ".toggle": { do: "toggle" }, ".lock": { do: "lock" }, ".lock-period": { do: "lock_period" }, ".earlier": { do: "nudge", by: -1 }, ".later": { do: "nudge", by: 1 } }
    for (const [selector, edit] of Object.entries(edits)) find(selector).onclick = () => send(edit)
    find(".quantity").onfocus = () => { this.typing = this.at }
    find(".quantity").onchange = ({ target }) => send({ ...this.typing, do: "quantity", text: target.value })
    find("select.period").onchange = ({ target }) => this.move({ ...this.at, to: Number(target.value) })
    find("select.vehicle").onchange = ({ target }) => this.move({ ...this.at, to: this.at.period, slot: Number(target.value) })
    find(".plan-routes").onclick = ({ target }) => target.matches(".stop") && this.select(cellOf(target), true)
    find(".plan-routes").onkeydown = event => event.target.matches(".stop") && this.pressOnStop(event)
    root.addEventListener("pointerdown", event => this.grab(event), true)
    // Over a customer, Plotly must not begin a zoom.
    find(".live-chart").addEventListener("mousedown", event => this.map.customerAt(event) && event.stopPropagation(), true)
    find(".live-chart").addEventListener("click", event => {
      const customer = this.map.customerAt(event)
      if (customer) this.toggle({ period: this.at.period, customer }, true)
    }, true)
    new ResizeObserver(() => this.view && showCurve(this)).observe(find(".stock-curve"))
  }

  mount(data) {
    const view = JSON.parse(data.view), line = lineFor(data.key)
    if (data.at < this.data?.at) return  // the browser may get to two values in the wrong order
    if (view.desk !== this.view?.desk) this.build(JSON.parse(data.value))
    Object.assign(this, { data, line })
    for (const offer of ["advice", "solver"]) for (const button of this.root.querySelectorAll(`.${offer}`)) button.hidden = !data[offer]
    if (data.above) this.root.style.setProperty("--above-planner", `${data.above}px`)
    const trouble = unreached => unreached && setText(this.find(".words"), UNREACHED)
    Object.assign(line, { show: () => this.show(), onPage: () => this.root.isConnected, trouble }).receive(view)
    if (this.view !== line.view) this.show()
  }

  build(setting) {
    const { names, facts, periods, slots } = setting
    this.root.style.setProperty("--lines", 1 + slots + Math.floor(names.length / 12))  // that the routes may need
    Object.assign(this, { setting, view: null, at: { period: 0, customer: 1 } })
    this.grid.build(names.map((name, customer) => ({ customer, name, note: facts[customer] })).slice(1), periods)
    this.find(".tabs").replaceChildren(...periods.map(({ mark, title }, period) =>
      element("button", { type: "button", ariaLabel: title, onclick: () => this.select({ period }) }, mark)))
  }

  send(edit) {
    this.root.ariaBusy = true
    this.line.send(edit.do === "improve" && this.view.run ? { do: "stop" } : edit)
  }

  toggle(cell, reveal) {
    this.send({ do: "toggle", ...cell })
    this.grid.await(cell)
    this.select(cell, reveal)
  }

  move(edit) {
    this.send({ do: "move", ...edit })
    this.select({ period: edit.to, customer: edit.customer })
    if (document.activeElement.matches(".visit-grid td")) this.grid.at(this.at)?.focus({ preventScroll: true })
  }

  select(cell, reveal) {
    const at = { ...this.at, ...cell }
    if (at.period === this.at.period && at.customer === this.at.customer) return
    this.at = at
    if (reveal) this.grid.reveal(at)
    this.showChosen()
  }

  // A key on a cell or on a stop. Returns whether it meant something.
  press({ key, shiftKey }, cell, step) {
    if (key.toLowerCase() === "l") this.send({ do: shiftKey ? "lock_period" : "lock", ...cell })
    else if (!(shiftKey && step)) return false
    else if (step[1]) this.send({ do: "nudge", ...cell, by: step[1] })
    else if (this.setting.periods[cell.period + step[0]]) this.move({ ...cell, to: cell.period + step[0] })
    return true
  }

  pressOnStop(event) {
    const step = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 }[event.key], stops = [...this.root.querySelectorAll(".stop")]
    if (event.ctrlKey || event.metaKey || event.altKey) return
    if (!this.press(event, this.at, step && [0, step]) && step) stops[stops.indexOf(event.target) + step]?.click()
    if (step) event.preventDefault()
  }

  grab(press) {
    const source = press.target.closest("td[data-period], .stop"), onMap = press.target.closest(".live-chart") && this.map.customerAt(press)
    const cell = source ? cellOf(source) : { period: this.at.period, customer: onMap }
    const mayBeVisited = cell.customer && (this.routeOf(cell) || this.line.unheard.length)  // an edit on its way may add it
    if (press.button || !mayBeVisited) return
    drag(press, this.setting.names[cell.customer], { aim: event => this.aim(event, cell), drop: edit => this.move(edit), moved: aim => this.map.paint(aim) })
  }

  aim(event, cell) {
    const under = document.elementFromPoint(event.clientX, event.clientY), here = { ...cell, to: this.at.period }
    if (!this.root.contains(under)) return null
    const stop = under.closest(".stop"), lane = under.closest(".lane-of-route"), tab = under.closest(".tabs button"), column = under.closest(".visit-grid [data-period]")
    if (stop) {
      const { left, width } = stop.getBoundingClientRect(), after = event.clientX > left + width / 2
      const before = Number((after ? stop.nextSibling : stop)?.dataset.customer ?? 0)
      return { edit: { ...here, slot: Number(lane.dataset.slot), before }, light: stop, side: after ? "after" : "before" }
    }
    if (lane) return { edit: { ...here, slot: Number(lane.dataset.slot) }, light: lane }
    if (tab) return { edit: { ...cell, to: [...tab.parentElement.children].indexOf(tab) }, light: tab }
    if (column) return { edit: { ...cell, to: cellOf(column).period }, light: this.grid.at({ ...cell, period: cellOf(column).period }) }
    const leg = under.closest(".live-chart") && this.map.legAt(event, cell.customer)
    return leg ? { edit: { ...here, slot: leg.slot, before: leg.to }, leg } : null
  }

  routeOf({ period, customer }) { return this.routes.get(`${period} ${customer}`) }

  level(amount, customer) { return percent(amount, this.setting.maximum[customer]) }

  // Sets and maps by "period customer", and for a route's faults by "period slot number".
  index(view) {
    const stops = view.routes.flatMap((routes, period) => routes.flatMap(route => route.stops.map(stop => [`${period} ${stop}`, route])))
    Object.assign(this, { view, routes: new Map(stops), faults: new Map(), typed: named(view.typed), locked: named(view.locked) })
    Object.assign(this, { hinted: named(view.hint?.visits), differing: named(view.rival?.differ) })
    for (const [period, node, slot, dry, words] of view.faults) {
      const place = node ? `${period} ${node}` : slot === null ? `${period} 0` : `${period} slot ${slot}`
      for (const name of node && dry ? [place] : [place, `${period}`]) {
        const known = this.faults.get(name)
        this.faults.set(name, { dry: dry || known?.dry, words: known ? `${known.words} ${words}` : words })
      }
    }
  }

  look(period, customer) {
    const { view, setting } = this, name = `${period} ${customer}`, route = this.routes.get(name), fault = this.faults.get(name)
    const brought = view.delivered[period][customer], locked = this.locked.has(name), closed = setting.closed[period][customer]
    const overloaded = route && this.faults.has(`${period} slot ${view.routes[period].indexOf(route)}`)
    const stillDry = fault?.dry && !route && this.faults.get(`${period - 1} ${customer}`)?.dry
    const states = { visit: route, fault: fault && !stillDry, "still-dry": stillDry, overloaded, locked, closed, typed: this.typed.has(name), hinted: this.hinted.has(name), differs: this.differing.has(name) }
    const state = route ? `${route.title} brings ${number(brought)}${locked ? ", locked" : ""}` : locked ? "forbidden" : closed ? "closed" : "no visit"
    return {
      text: route ? number(brought) : fault && !stillDry ? "!" : "",
      classes: Object.keys(states).filter(each => states[each]).join(" "),
      colour: route?.colour ?? "",
      words: `${setting.names[customer]}, ${setting.periods[period].title}: ${state}. ${fault?.words ?? ""}`.trim(),
      from: this.level(view.stock[period][customer] + brought, customer),
      to: this.level(view.stock[period + 1][customer], customer),
    }
  }

  show() {
    const { find, line } = this, { view } = line, before = this.view, { said, run, hint } = view
    this.index(view)
    this.root.ariaBusy = line.unheard.length > 0
    for (const part of ["label", "cost", "split", "verdict"]) setText(find(`.plan-cost .${part}`), view[part])
    find(".verdict").classList.toggle("fault", !view.feasible)
    find(".verdict").title = view.faults.slice(0, 8).map(fault => fault.at(-1)).join("\n")
    setText(find(".change"), said.change?.words ?? "")
    find(".change").classList.toggle("saved", Boolean(said.change?.saved))
    setText(find(".words"), run ? `${run.words} ${said.words}` : said.words || FIRST_WORDS)
    find(".words").classList.toggle("fault", said.trouble)
    for (const name of ["undo", "redo"]) {  // never disabled, since an edit may be on its way
      Object.assign(find(`[data-do="${name}"]`), { title: view[name] ? `${name === "undo" ? "Undo" : "Redo"}: ${view[name]}` : `Nothing to ${name}` }).classList.toggle("idle", !view[name])
    }
    find('[data-do="follow"]').hidden = !hint?.step
    find('[data-do="compare"]').ariaPressed = Boolean(view.rival)
    setText(find('[data-do="improve"]'), run ? "Stop" : "Improve the rest")
    Object.assign(find("progress"), { hidden: !run, value: run?.progress ?? 0 })
    showRival(find(".plan-rival"), view.rival)
    this.grid.fill((period, customer) => this.look(period, customer))
    for (const edit of line.unheard) if (edit.do === "toggle") this.grid.await(edit)
    if (hint?.visits.length && String(hint.visits) !== String(before?.hint?.visits)) this.pointAt(hint.visits.at(-1))
    else if (!before || before.beginnings !== view.beginnings) this.pointAt([busiest(view), this.at.customer])
    this.showChosen()
    this.root.dispatchEvent(new Event("shown", { bubbles: true }))  // for measuring
    if (!this.data.redraw || !before || before.heard === view.heard) return
    clearTimeout(this.timer)
    this.timer = setTimeout(() => this.root.isConnected && tell("outdated"), PAUSE)
  }

  pointAt([period, customer]) { this.grid.reveal(this.at = { period, customer }) }

  showChosen() {
    const { find, setting, at: { period }, faults } = this, tabs = find(".tabs").children
    const isLocked = t => setting.names.every((_, customer) => !customer || this.locked.has(`${t} ${customer}`))
    this.grid.mark(this.at)
    this.grid.headings.forEach((heading, t) => {
      for (const each of [heading, tabs[t]]) {
        each.className = [t === period && "chosen", faults.has(`${t}`) && "fault", isLocked(t) && "locked"].filter(Boolean).join(" ")
        each.title = faults.get(`${t}`)?.words ?? setting.periods[t].title
      }
      tabs[t].ariaPressed = t === period
    })
    setText(find(".lock-period"), isLocked(period) ? "Unlock period" : "Lock period")
    setText(find(".period-faults"), faults.get(`${period}`)?.words ?? "")
    showRoutes(this)
    showVisit(this)
    this.map.paint()
  }
}

function busiest({ routes }) {
  const stops = routes.map(period => period.flatMap(route => route.stops).length)
  return stops.indexOf(Math.max(...stops))
}

addEventListener("keydown", event => {
  const planner = planners.get(document.querySelector(".planner")), key = event.key?.toLowerCase()
  if (!planner || !(event.ctrlKey || event.metaKey) || !["z", "y"].includes(key) || event.target.matches("input, textarea")) return
  event.preventDefault()
  planner.send({ do: key === "y" || event.shiftKey ? "redo" : "undo" })
})

export default ({ parentElement, data }) => {
  const root = parentElement.querySelector(".planner")
  if (!planners.has(root)) planners.set(root, new Planner(root))
  const planner = planners.get(root)
  planner.mount(data)
  const more = { at: planner.data.at, alt: "Map of the chosen period", height: "auto", clicks: false }
  return mountPart(root, data, "map", planner.setting.map, planner.map.overlay, more)
}
