// What a map in latitude and longitude adds: a scale bar, and behind the chart the tiles of a street map, if asked for.

const TILE = 256, DEEPEST = 19, KM_A_DEGREE = 111.195
const MOST_TILES = 64  // in one panel
const FURTHEST_NORTH = 85

// Tiles are numbered on Mercator's projection, in which the world is a square of side 1.
const across = longitude => (longitude + 180) / 360
const down = latitude => 0.5 - Math.asinh(Math.tan(Math.max(-FURTHEST_NORTH, Math.min(latitude, FURTHEST_NORTH)) * Math.PI / 180)) / (2 * Math.PI)
const corner = (x, y) => [360 * x - 180, Math.atan(Math.sinh(Math.PI * (1 - 2 * y))) * 180 / Math.PI]

const place = (element, [left, top], [right, bottom]) =>
  Object.assign(element.style, { left: `${left}px`, top: `${top}px`, width: `${right - left}px`, height: `${bottom - top}px` })

function* tilesOf(view, [from, to], template) {
  const [west, north] = view.onMap(from), [east, south] = view.onMap(to)
  const zoom = Math.max(0, Math.min(DEEPEST, Math.round(Math.log2((to[0] - from[0]) / TILE * 360 / (east - west))))), count = 2 ** zoom
  const [left, top, right, bottom] = [across(west), down(north), across(east), down(south)].map(share => Math.floor(share * count))
  if (!((right - left + 1) * (bottom - top + 1) <= MOST_TILES)) return
  for (let x = left; x <= right; x++) for (let y = top; y <= bottom; y++) {
    const address = template.replace("{z}", zoom).replace("{x}", (x % count + count) % count).replace("{y}", y)
    const onScreen = step => view.point(corner((x + step) / count, (y + step) / count)).map((at, axis) => Math.round(at - from[axis]))
    yield { key: [zoom, x, y].join(), address, corners: [onScreen(0), onScreen(1)] }
  }
}

export class StreetMap {
  constructor(root, onSwitch) {
    Object.assign(this, { root, layer: document.createElement("div"), box: root.querySelector(".tile-switch input") })
    this.layer.className = "street-tiles"
    this.box.onchange = () => { onSwitch(this.box.checked); this.drawn(...this.last) }
  }

  // `tiles` is null for a map in x and y.
  drawn(div, schedule, views) {
    const { root, layer, box } = this, { tiles } = schedule
    if (tiles?.on !== this.wanted) box.checked = Boolean(this.wanted = tiles?.on)
    this.last = [div, schedule, views]
    root.classList.toggle("geographic", Boolean(tiles))
    root.classList.toggle("tiled", box.checked)
    if (tiles) this.scaleBar(views[0], schedule)
    if (!box.checked) return layer.replaceChildren()
    div.querySelector(".main-svg").before(layer)
    Object.assign(root.querySelector(".tile-credit"), { textContent: tiles.credit, href: tiles.link })
    const [red, green, blue] = getComputedStyle(root).color.match(/[\d.]+/g).map(Number)
    layer.classList.toggle("dark", red + green + blue > 384)
    while (layer.children.length > views.length) layer.lastChild.remove()
    views.forEach((view, panel) => {
      const frame = views.length > 1 ? view.panel : [[0, 0], [div.offsetWidth, div.offsetHeight]]
      const seen = frame.map(([x, y]) => [Math.max(0, Math.min(x, div.offsetWidth)), Math.max(0, Math.min(y, div.offsetHeight))])
      this.fill(layer.children[panel] ?? layer.appendChild(document.createElement("div")), seen, tilesOf(view, seen, tiles.address))
    })
    this.reportFailure()
  }

  // Only what is in sight is fetched, and only once, as the tile servers ask.
  fill(panel, frame, tiles) {
    const old = new Map([...panel.children].map(image => [image.dataset.key, image]))
    place(panel, ...frame)
    for (const { key, address, corners } of tiles) {
      const image = old.get(key) ?? panel.appendChild(this.image(key, address))
      place(image, ...corners)
      old.delete(key)
    }
    for (const image of old.values()) image.remove()
  }

  image(key, address) {
    const image = Object.assign(new Image(), { alt: "", referrerPolicy: "origin" })
    image.dataset.key = key
    image.onerror = () => { image.hidden = true; this.reportFailure() }
    image.src = address
    return image
  }

  reportFailure() {
    this.root.classList.toggle("no-tiles", Boolean(this.layer.querySelector("img[hidden]")))
  }

  scaleBar(view, { left, bottom }) {
    const pixelsAKm = (view.point([left, bottom])[1] - view.point([left, bottom + 1])[1]) / KM_A_DEGREE
    const power = 10 ** Math.floor(Math.log10(100 / pixelsAKm)), km = [5, 2, 1].map(step => step * power).find(km => km * pixelsAKm <= 100)
    const bar = this.root.querySelector(".scale-bar")
    bar.style.width = `${km * pixelsAKm}px`
    bar.textContent = km < 1 ? `${Number((1000 * km).toPrecision(1))} m` : `${km} km`
  }
}
