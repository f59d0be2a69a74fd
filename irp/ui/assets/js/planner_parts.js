// The smaller parts of the editor: the list of routes, the chosen visit with its stock curve, and the solver's costs.

import { setText } from "./day_map.js"
import { element, number } from "./visit_grid.js"

const hours = minutes => `${Math.floor(Math.ceil(minutes - 1e-6) / 60)}:${String(Math.ceil(minutes - 1e-6) % 60).padStart(2, "0")}`

// Those that are driven, one spare trip of each vehicle that is out, and one idle vehicle of each kind.
function worthShowing(routes, slots) {
  const out = new Set(routes.filter(route => route.stops.length).map(route => route.vehicle)), seen = new Set()
  return [...routes.entries()].filter(([slot, { stops, vehicle, kind }]) => {
    const spare = out.has(vehicle) ? vehicle : kind
    return stops.length || (slot < slots && !seen.has(spare) && seen.add(spare))
  })
}

export function showRoutes(planner) {
  const { view, setting, at: { period, customer }, faults } = planner, list = planner.find(".plan-routes")
  const focused = list.contains(document.activeElement)
  list.replaceChildren(...worthShowing(view.routes[period], setting.slots).map(([slot, route]) => {
    const fault = faults.get(`${period} slot ${slot}`), load = `${number(route.load)} of ${number(route.capacity)} ${setting.unit}`.trim()
    const time = route.minutes === undefined || !route.stops.length ? "" : `${hours(route.minutes)}${route.shift === null ? "" : ` of ${hours(route.shift)}`} h`
    const stops = route.stops.map(stop => {
      const chip = element("button", { type: "button", className: "stop", tabIndex: stop === customer ? 0 : -1, ariaPressed: stop === customer }, setting.names[stop])
      Object.assign(chip.dataset, { period, customer: stop })
      return chip
    })
    const title = element("div", { className: "title" }, element("b", {}, route.title), element("small", {}, load), element("small", {}, time))
    const lane = element("div", { className: fault ? "lane-of-route fault" : "lane-of-route", title: fault?.words ?? "" }, title,
      element("div", { className: "stops" }, ...stops.length ? stops : [element("small", {}, "No trip")]))
    lane.dataset.slot = slot
    lane.style.cssText = `--colour: ${route.colour}; --load: ${Math.min(100 * route.load / route.capacity || 0, 100)}%`
    return lane
  }))
  if (focused) list.querySelector('[aria-pressed="true"]')?.focus({ preventScroll: true })
}

function offer(select, labels, chosen) {
  if (String(select.labelled) !== String(labels)) select.replaceChildren(...labels.map((label, value) => new Option(label, value)))
  Object.assign(select, { labelled: labels, value: chosen, hidden: labels.length < 2 })
}

export function showVisit(planner) {
  const { view, setting, at, find } = planner, { period, customer } = at, name = `${period} ${customer}`
  const route = planner.routeOf(at), locked = planner.locked.has(name), quantity = find(".quantity"), brought = view.delivered[period][customer]
  find(".plan-visit").classList.toggle("is-visited", Boolean(route))
  setText(find(".heading b"), `${setting.names[customer]}, ${setting.periods[period].title}`)
  const [first, last] = [period, period + 1].map(morning => number(view.stock[morning][customer]))
  const facts = `${setting.closed[period][customer] ? "is closed, " : ""}begins with ${first} of ${number(setting.maximum[customer])}, and ends with ${last}`
  setText(find(".heading span"), planner.faults.get(name)?.words ?? facts)
  find(".heading").classList.toggle("fault", planner.faults.has(name))
  setText(find(".toggle"), route ? "Drop" : "Visit")
  setText(find(".lock"), locked ? "Unlock" : route ? "Lock" : "Forbid")
  quantity.placeholder = number(brought)
  if (document.activeElement !== quantity) quantity.value = planner.typed.has(name) ? brought : ""
  offer(find("select.period"), setting.periods.map(each => each.title), period)
  offer(find("select.vehicle"), view.routes[period].map(each => each.title), view.routes[period].indexOf(route))
  find('[data-do="free"]').hidden = !view.typed.length
  showCurve(planner)
}

function drawn(tag, attributes, text = "") {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag)
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value)
  made.textContent = text
  return made
}

export function showCurve(planner) {
  const { view, setting, at: { period, customer } } = planner, svg = planner.find(".stock-curve"), { width, height } = svg.getBoundingClientRect()
  const count = setting.periods.length, full = setting.maximum[customer], least = setting.minimum[customer], stock = view.stock.map(levels => levels[customer])
  const closing = setting.closing[customer]
  const teeth = setting.periods.map((_, t) => [stock[t], stock[t] + view.delivered[t][customer], stock[t + 1]])
  const top = Math.max(full, ...teeth.flat()) || 1, bottom = Math.max(Math.min(0, ...stock), -0.4 * top), left = 22 + 6.5 * number(full).length
  if (width <= left) return
  const x = t => left + (width - left - 4) * t / count, y = level => 8 + (height - 26) * (top - Math.max(level, bottom)) / (top - bottom)
  const limit = level => [drawn("path", { class: "limit", d: `M${x(0)},${y(level)}H${x(count)}` }), drawn("text", { x: left - 5, y: y(level) + 4, "text-anchor": "end" }, number(level))]
  const every = Math.ceil(count * (10 + 6.5 * setting.periods.at(-1).mark.length) / (width - left))
  svg.ariaLabel = `Stock of ${setting.names[customer]} at the end of each period: ${stock.slice(1).map(number).join("; ")}`
  svg.replaceChildren(
    drawn("rect", { x: x(period), width: x(1) - x(0), y: 0, height: height - 16 }), ...limit(full), ...limit(least),
    ...closing > least ? [drawn("path", { class: "limit", d: `M${x(count - 1)},${y(closing)}H${x(count)}` }), drawn("text", { x: x(count), y: y(closing) + 12, "text-anchor": "end" }, `End with ${number(closing)}`)] : [],
    drawn("text", { transform: `translate(10 ${height / 2 - 6}) rotate(-90)`, "text-anchor": "middle" }, "Stock"),
    ...teeth.flatMap(([before, filled, after], t) => [
      drawn("path", { class: planner.faults.get(`${t} ${customer}`)?.dry ? "dry" : "", d: `M${x(t)},${y(filled)}L${x(t + 1)},${y(after)}` }),
      drawn("path", { d: `M${x(t)},${y(before)}V${y(filled)}`, style: `stroke: ${planner.routeOf({ period: t, customer })?.colour ?? "none"}; stroke-width: 4` }),
      drawn("text", { x: x(t + 0.5), y: height - 3, "text-anchor": "middle" }, t % every ? "" : setting.periods[t].mark),
    ]),
  )
}

export function showRival(panel, rival) {
  panel.hidden = !rival
  if (!rival) return
  const row = (first, tag, place) => element("tr", {}, element("th", {}, first), ...rival.parts.map(part => element(tag, {}, part[place])))
  const rows = [row("", "th", 0), row("You", "td", 1), row(rival.name, "td", 2), row("Difference", "td", 3)]
  panel.firstChild.replaceChildren(...rival.parts.length ? rows : [])
  setText(panel.lastChild, rival.words)
}
