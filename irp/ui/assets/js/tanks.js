// Paints what moves on a plan's map: each customer's tank, and during Play the routes and the vans.
// A schedule comes from charts/maps/plan_map.py. Its levels are in per cent of full.

const MUTED = "#8a91a3", MINIMUM = "#d55e00"
const FILLING = 0.04  // the share of a trip that a tank takes to fill

export const between = (from, to, share) => from + (to - from) * Math.min(Math.max(share, 0), 1)

// How a panel of the chart lies on the screen, and how large its tanks are.
export function viewOf(div, schedule, { dx, dy }) {
  const { xaxis, yaxis } = div._fullLayout, style = getComputedStyle(div)
  const along = ({ range: [from, to], _length }, value) => (value - from) / (to - from) * _length
  const left = x => xaxis._offset + along(xaxis, x + dx)
  const top = y => yaxis._offset + yaxis._length - along(yaxis, y + dy)
  const area = (left(schedule.width) - left(0)) * (top(0) - top(schedule.height))
  const scale = Number(style.getPropertyValue("--chart-scale") || 1)
  const size = Math.min(4 + 0.23 * Math.sqrt(area / schedule.x.length), 27) * Math.sqrt(scale)
  const paper = style.getPropertyValue("--st-background-color"), ink = style.getPropertyValue("--st-text-color")
  const point = ([x, y]) => [left(x), top(y)], [x0, y0] = point([0, 0])
  const onMap = ([x, y]) => [(x - x0) / (left(1) - x0), (y - y0) / (top(1) - y0)]
  const panel = [[schedule.left, schedule.bottom + schedule.height], [schedule.left + schedule.width, schedule.bottom]].map(point)
  return { at: node => point([schedule.x[node], schedule.y[node]]), point, onMap, panel, size, scale, paper, ink }
}

// Each leg of a trip: its two nodes, and its points on the screen up to the next leg's, along the road if that is known.
export const legsOf = (view, { stops, bends, colour }) => [0, ...stops].map((from, leg) =>
  ({ from, to: stops[leg] ?? 0, colour, points: [view.at(from), ...(bends?.[leg] ?? []).map(view.point)] }))

// A trip's points on the screen, the share of its length at which each lies, and the shares of its stops.
export function wayOf(view, trip) {
  const legs = legsOf(view, trip), points = [...legs.flatMap(leg => leg.points), view.at(0)], driven = [0]
  points.slice(1).forEach(([x, y], leg) => driven.push(driven[leg] + Math.hypot(x - points[leg][0], y - points[leg][1])))
  const shares = driven.map((length, point) => driven.at(-1) ? length / driven.at(-1) : point / (driven.length - 1))
  let passed = 0
  return { points, shares, arrivals: legs.map(leg => shares[passed += leg.points.length]) }
}

// How much of a trip is done when this share of its period is. A vehicle's trips take turns.
const doneOf = ({ turn: [from, to] = [0, 1] }, driven) => (driven - from) / (to - from)

// Each tank at a moment of a period: what was there before, what is there now, and the colour of the van, if one comes.
export function tanksAt(view, schedule, { period, driven = 1, used = 0 }) {
  const tanks = schedule.stock[period].map(level => ({ old: level, level }))
  for (const node of schedule.periods[period].closed ?? []) tanks[node].closed = true
  for (const trip of schedule.periods[period].trips) {
    const { stops, fills, colour } = trip, { arrivals } = wayOf(view, trip)
    stops.forEach((node, stop) => {
      const filled = driven >= 1 ? 1 : (doneOf(trip, driven) - arrivals[stop]) / FILLING
      Object.assign(tanks[node], { level: tanks[node].old + between(0, fills[stop], filled), colour })
    })
  }
  tanks.forEach((tank, node) => { tank.level = between(tank.level, schedule.stock[period + 1][node], used) })
  return tanks
}

// The rectangles of one tank, as [colour, from, to] in per cent, from the back to the front.
function layers(view, { old, level, colour }, minimum) {
  return [
    [view.paper, 0, 100],
    ...(colour ? [[colour, 0, level]] : []),
    [colour ? MUTED : `${MUTED}99`, 0, Math.min(old, level)],
    ...(minimum ? [[MINIMUM, minimum - 3, minimum + 3]] : []),
  ]
}

const supplierSize = view => Math.max(9, 0.65 * view.size)

// The supplier comes last, so that no route and no tank hides it.
export function paintTanks(pen, view, schedule, tanks) {
  const height = view.size, width = 0.62 * height
  pen.lineWidth = Math.max(0.6, height / 16)
  for (let node = 1; node < tanks.length; node++) {
    const [x, y] = view.at(node), left = x - width / 2, bottom = y + height / 2
    for (const [fill, from, to] of layers(view, tanks[node], schedule.minimum[node])) {
      pen.fillStyle = fill
      pen.fillRect(left, bottom - height * to / 100, width, height * (to - from) / 100)
    }
    pen.strokeStyle = tanks[node].colour ?? MUTED
    pen.beginPath()
    pen.roundRect(left, bottom - height, width, height, width / 8)
    pen.stroke()
    if (tanks[node].closed) paintCross(pen, [x, y], 0.42 * height, view.ink)
  }
  for (const [fill, side] of [[view.paper, supplierSize(view) + 4], [view.ink, supplierSize(view)]]) {
    pen.fillStyle = fill
    pen.fillRect(...view.at(0).map(middle => middle - side / 2), side, side)
  }
  if (tanks[0].closed) paintCross(pen, view.at(0), 0.35 * supplierSize(view), view.paper)
}

// Over a place that is closed.
function paintCross(pen, [x, y], reach, colour) {
  pen.save()
  for (const rise of [reach, -reach]) paintLine(pen, [[x - reach, y - rise], [x + reach, y + rise]], colour, Math.max(1, reach / 6), 0.8)
  pen.restore()
}

// The same tanks as Plotly's shapes, for a picture of the chart.
export function tankShapes(view, schedule, { period, dx, dy }) {
  const height = view.size, width = 0.62 * height, half = supplierSize(view) / 2
  return tanksAt(view, schedule, { period }).map((tank, node) => {
    const place = { xanchor: schedule.x[node] + dx, yanchor: schedule.y[node] + dy, x0: -width / 2, x1: width / 2 }
    const box = (from, to, look) => ({
      type: "rect", xsizemode: "pixel", ysizemode: "pixel", ...place,
      y0: height * (from / 100 - 0.5), y1: height * (to / 100 - 0.5), line: { width: 0 }, ...look,
    })
    if (!node) return box(0, 0, { x0: -half, x1: half, y0: -half, y1: half, fillcolor: view.ink, line: { color: view.paper } })
    const inside = layers(view, tank, schedule.minimum[node]).map(([fill, ...part]) => box(...part, { fillcolor: fill }))
    const cross = tank.closed ? [[8, 92], [92, 8]].map(ends => box(...ends, { type: "line", line: { width: 1, color: view.ink } })) : []
    return [...inside, box(0, 100, { line: { width: height / 16, color: tank.colour ?? MUTED } }), ...cross]
  }).reverse().flat()
}

export function paintLine(pen, points, colour, width, opacity = 1) {
  Object.assign(pen, { strokeStyle: colour, lineWidth: width, globalAlpha: opacity, lineJoin: "round", lineCap: "round" })
  pen.beginPath()
  for (const point of points) pen.lineTo(...point)
  pen.stroke()
  pen.globalAlpha = 1
}

// The trips of a period, faint where they are still to be driven. Returns where the vans are.
export function paintTrips(pen, view, { trips }, ofPeriod) {
  const width = Math.max(1.2, view.size / 8) * Math.sqrt(view.scale)
  return trips.flatMap(trip => {
    const { points, shares } = wayOf(view, trip), { colour, mark } = trip
    const done = doneOf(trip, Math.min(ofPeriod, 1)), driven = between(0, 1, done)
    const next = driven >= 1 ? points.length - 1 : shares.findIndex(share => share > driven)
    const [from, to] = points.slice(next - 1), share = (driven - shares[next - 1]) / (shares[next] - shares[next - 1] || 1)
    const here = from.map((value, axis) => between(value, to[axis], share))
    paintLine(pen, points, colour, width, 0.22)
    paintLine(pen, [...points.slice(0, next), here], colour, width)
    return done === driven ? [{ here, colour, mark, heading: Math.atan2(to[1] - from[1], to[0] - from[0]) }] : []
  })
}

// Seen from above, with its mark if it is one of a fleet.
export function paintVan(pen, view, { here, heading, colour }, mark) {
  const unit = Math.max(view.size, 20) / 20
  pen.save()
  pen.translate(...here)
  pen.scale(unit, unit)
  pen.rotate(heading)
  Object.assign(pen, { strokeStyle: view.paper, lineWidth: 1.2 })
  for (const [fill, ...box] of [[colour, 4, -5.5, 8, 11, [0, 4, 4, 0]], [view.ink, -12, -6.5, 17, 13, 2]]) {
    pen.fillStyle = fill
    pen.beginPath()
    pen.roundRect(...box)
    pen.fill()
    pen.stroke()
  }
  pen.translate(-3.5, 0)
  pen.rotate(-heading)
  Object.assign(pen, { fillStyle: view.paper, font: "bold 10px sans-serif", textAlign: "center", textBaseline: "middle" })
  pen.fillText(mark ?? "", 0, 0.5)
  pen.restore()
}

// A pen for a canvas of this size on the page, cleared, and as sharp as the screen.
export function penFor(canvas, width, height) {
  const size = [width, height].map(length => Math.round(length * devicePixelRatio))
  if (canvas.width !== size[0] || canvas.height !== size[1]) [canvas.width, canvas.height] = size
  const pen = canvas.getContext("2d")
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0)
  pen.clearRect(0, 0, width, height)
  return pen
}
