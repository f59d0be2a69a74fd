// Plotly writes every place's name above it. Where names collide, this finds each a free side, or leaves it to the hover.

const NAMED = '[class*="tracenames"]'  // Plotly makes this class of a trace's uid
const FEW = 16  // names, which are shown however small the map
const FULLEST = 0.15  // the share of a map that more names may cover. Zooming in makes room

const meets = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom
const area = ({ width, height }) => width * height
const inside = (a, b) => a.left >= b.left && a.right <= b.right && a.top >= b.top && a.bottom <= b.bottom

function spotsAround(point, width, height) {
  const centred = (point.left + point.right - width) / 2, level = (point.top + point.bottom - height) / 2
  const rows = [point.top - height - 1, point.bottom + 1]
  const corners = [
    ...rows.map(top => [centred, top]), [point.right, level], [point.left - width, level],
    ...rows.flatMap(top => [[point.left, top], [point.right - width, top]]),
  ]
  return corners.map(([left, top]) => new DOMRect(left, top, width, height))
}

export function spreadNames(div) {
  const names = [...div.querySelectorAll(`${NAMED} .textpoint text`)]
  if (!names.length) return
  for (const name of names) name.style.translate = ""
  const box = element => element.getBoundingClientRect()
  const frame = box(div), points = [...div.querySelectorAll(`${NAMED} .point`)].map(box)
  const taken = [...points, ...[...div.querySelectorAll(".annotation-text")].map(box)]
  const boxes = names.map(box), inSight = boxes.filter((_, place) => points[place] && meets(points[place], frame))
  const covered = inSight.reduce((sum, name) => sum + area(name), 0) / area(frame)
  const crowded = div.layout.meta?.panels?.columns === 1 && inSight.length > FEW && covered > FULLEST
  const panels = div.layout.meta?.panels?.columns > 1 ? [...div.querySelectorAll(".shapelayer path")].map(box) : []
  boxes.forEach(({ left, top, width, height }, place) => {
    const blank = 0.15 * height  // above and below the letters
    const spots = points[place] && !(crowded && place) ? spotsAround(points[place], width, height - 2 * blank) : []
    const free = spots.filter(spot => inside(spot, frame) && !taken.some(other => other !== points[place] && meets(spot, other)))
    const elsewhere = spot => panels.some(panel => meets(spot, panel) && !meets(points[place], panel))
    const spot = free.find(spot => !elsewhere(spot)) ?? free[0]
    names[place].style.visibility = spot ? "" : "hidden"
    if (!spot) return
    taken.push(spot)
    names[place].style.translate = `${spot.left - left}px ${spot.top - top - blank}px`
  })
}
