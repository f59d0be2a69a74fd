// The editor's map: one period's routes and tanks, painted over a chart that is drawn only once.

import { Overlay, paintBadge, paintDisc, viewFor } from "./day_map.js"
import { legsOf, paintLine, paintTanks } from "./tanks.js"

const FAULT = "#e0301e", REACH = 45  // pixels from a leg, within which a stop can be dropped on it

export class PlannerMap {
  constructor(planner) {
    this.planner = planner
    this.overlay = new Overlay(planner.root, () => this.paint())
  }

  get view() { return this.overlay.div._fullLayout && viewFor(this.overlay.div, this.planner.setting.places) }

  spot({ clientX, clientY }) {
    const { left, top } = this.overlay.div.getBoundingClientRect()
    return [clientX - left, clientY - top]
  }

  customerAt(event) {
    const { view } = this, spot = this.spot(event)
    if (!view || event.target.closest(".modebar")) return 0
    const away = this.planner.setting.names.map((_, node) => node ? distance(view.at(node), spot) : Infinity), least = Math.min(...away)
    return least < Math.max(0.8 * view.size, event.pointerType === "touch" ? 20 : 10) ? away.indexOf(least) : 0
  }

  // The nearest leg that the period would have without this customer.
  legAt(event, customer) {
    const { view, planner } = this, spot = this.spot(event)
    const legs = planner.view.routes[planner.at.period].flatMap(({ stops, bends }, slot) => {
      const others = stops.filter(stop => stop !== customer)
      return others.length ? legsOf(view, { stops: others, bends: others.length === stops.length ? bends : null }).map(leg => ({ ...leg, slot })) : []
    })
    const away = legs.map(leg => Math.min(...[...leg.points.slice(1), view.at(leg.to)].map((end, piece) => fromLine(spot, leg.points[piece], end))))
    return Math.min(...away) < REACH ? legs[away.indexOf(Math.min(...away))] : null
  }

  paint(aim) {
    const { setting, view: plan, at: { period, customer }, faults } = this.planner, pen = this.overlay.pen()
    if (!pen || !plan) return
    const { view } = this, width = Math.max(1.5, view.size / 8), routes = plan.routes[period].filter(route => route.stops.length)
    const points = route => [...legsOf(view, route).flatMap(leg => leg.points), view.at(0)]
    paintDisc(pen, view.at(customer), view.size, view.ink, 0.16)
    for (const route of routes) {
      paintLine(pen, points(route), route.colour, width)
      for (const leg of legsOf(view, route)) paintHeading(pen, [...leg.points, view.at(leg.to)], route.colour, width, view.size)
    }
    pen.setLineDash([5, 5])
    for (const route of plan.rival?.routes[period] ?? []) paintLine(pen, points(route), view.ink, 1.2, 0.65)
    if (aim?.leg) paintLine(pen, [aim.leg.from, aim.edit.customer, aim.leg.to].map(view.at), view.ink, width)
    pen.setLineDash([])
    const tanks = plan.stock[period].map((stock, node) => {
      const level = amount => this.planner.level(amount, node)
      return { old: level(stock), level: level(stock + plan.delivered[period][node]), colour: this.planner.routeOf({ period, customer: node })?.colour }
    })
    paintTanks(pen, view, setting.places, tanks)
    setting.names.forEach((_, node) => faults.has(`${period} ${node}`) && paintBadge(pen, view, node, FAULT, "!"))
  }
}

const distance = ([x0, y0], [x1, y1]) => Math.hypot(x1 - x0, y1 - y0)

function fromLine([x, y], [x0, y0], [x1, y1]) {
  const share = Math.min(Math.max(((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / (distance([x0, y0], [x1, y1]) ** 2 || 1), 0), 1)
  return distance([x, y], [x0 + share * (x1 - x0), y0 + share * (y1 - y0)])
}

// An arrowhead a little past the middle of a leg, if it has room for one.
function paintHeading(pen, points, colour, width, size) {
  if (distance(points[0], points.at(-1)) < 2.5 * size) return
  const middle = Math.floor((points.length - 1) / 2), [[x0, y0], [x1, y1]] = points.slice(middle)
  const [x, y] = [x0 + 0.58 * (x1 - x0), y0 + 0.58 * (y1 - y0)], heading = Math.atan2(y1 - y0, x1 - x0)
  const [left, right] = [0.5, -0.5].map(turn => [x - 3.2 * width * Math.cos(heading + turn), y - 3.2 * width * Math.sin(heading + turn)])
  paintLine(pen, [left, [x, y], right], colour, width)
}
