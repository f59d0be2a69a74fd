// Draws with Plotly.react on a div that stays, so that nothing flickers and the zoom is kept.

import { listen, tell } from "./feed.js"
import { fitLowChart, isNarrow, looksOf, makeNarrow, parseFigure } from "./figure_looks.js"
import { spreadNames } from "./place_names.js"

const UNSEEN_REST = 2000  // milliseconds between two drawings of a chart that is scrolled out of sight
const MINOR_REST = 300

const charts = new WeakMap()
let loading = null

function loadPlotly() {
  return loading ??= new Promise((resolve, reject) => {
    const script = document.createElement("script")
    script.src = new URL("plotly.min.js", location.href)
    script.onload = () => resolve(window.Plotly)
    script.onerror = () => { loading = null; reject(new Error("plotly.js did not load")) }
    document.head.append(script)
  })
}

function toolbar(Plotly, chart) {
  const picture = ({ data, layout }) => ({ data, layout: chart.overlay?.addedTo(layout) ?? layout })
  const saveAs = (format, icon) => ({
    name: format,
    title: `Download as ${format.toUpperCase()}`,
    icon,
    click: div => Plotly.downloadImage(picture(div), {
      format, width: div.offsetWidth, height: div.offsetHeight, scale: format === "png" ? 3 : 1,
      filename: chart.data.alt.toLowerCase().replace(/\W+/g, "-").slice(0, 40),
    }),
  })
  return [[saveAs("png", Plotly.Icons.camera), saveAs("svg", Plotly.Icons.disk)], ["zoom2d", "pan2d", "resetScale2d"]]
}

// Plotly drops the user's zoom when an axis is given a new range, so a zoomed axis is given its old one again.
function keepZoom(chart, layout) {
  const sameView = chart.revision === layout.uirevision
  for (const name of Object.keys(layout).filter(name => /^[xy]axis/.test(name) && layout[name].range)) {
    const given = chart.ranges[name], shown = chart.div.layout?.[name]?.range
    if (sameView && given && shown && String(shown) !== String(given)) layout[name].range = [...given]
    chart.ranges[name] = [...layout[name].range]
  }
  chart.revision = layout.uirevision
}

// All of a figure but its points, or null if those can move its axes. While that stays, Plotly need only move them.
function frameOf({ data, layout }) {
  if (!layout.xaxis?.range || !layout.yaxis?.range || data.some(trace => trace.type !== "scatter")) return null
  const traces = JSON.stringify(data, (key, value) => key && Array.isArray(value) ? value.length > 0 : value)
  return traces + JSON.stringify({ ...layout, meta: null })
}

const MOVE_POINTS = { mode: "immediate", transition: { duration: 0 }, frame: { duration: 0, redraw: false } }

function putOff(chart) {
  const wait = chart.began + (chart.unseen ? UNSEEN_REST : chart.data.minor ? MINOR_REST : 0) - performance.now()
  clearTimeout(chart.timer)
  if (wait > 0) chart.timer = setTimeout(() => draw(chart), wait)
  return wait > 0
}

async function draw(chart) {
  const Plotly = await loadPlotly()
  const { div, data, value } = chart
  if (chart.busy || chart.dragging || !div.isConnected) return
  const looks = looksOf(div, data), style = JSON.stringify(looks)
  if ((value === chart.drawn && style === chart.style) || putOff(chart)) return
  const figure = parseFigure(value, looks), { layout } = figure
  // Plotly.react would widen equal axes that are given new ranges, or the same ones in another frame.
  const afresh = style !== chart.style || chart.revision !== layout.uirevision
  if (!data.height) div.style.height = `${layout.height ?? 360}px`
  div.ariaLabel = [data.alt, layout.meta?.summary].filter(Boolean).join(". ")
  Object.assign(layout, { height: undefined, autosize: true, clickanywhere: data.clicks })
  if (isNarrow(div, layout)) makeNarrow(layout)
  fitLowChart(div, figure)
  const frame = frameOf(figure), sameFrame = !afresh && frame && frame === chart.frame
  keepZoom(chart, layout)
  chart.config ??= { displaylogo: false, showSendToCloud: false, showTips: false, modeBarButtons: toolbar(Plotly, chart) }
  const began = performance.now()
  Object.assign(chart, { drawn: value, figure, frame, style, began, busy: true })
  try {
    if (sameFrame) await Plotly.animate(div, { data: figure.data }, MOVE_POINTS).catch(() => { chart.frame = null })
    else await (afresh ? Plotly.newPlot : Plotly.react)(div, { data: figure.data, layout, config: chart.config })
  } finally {
    // Resting for as long as the drawing took leaves a slow computer time for its user.
    setTimeout(() => { chart.busy = false; draw(chart) }, Math.min(performance.now() - began, 500))
  }
  const overlay = () => { spreadNames(div); chart.overlay?.drawn(chart.figure) }
  if (afresh) {
    div.on?.("plotly_click", event => reportClick(chart, event))
    for (const name of ["plotly_relayout", "plotly_relayouting"]) div.on?.(name, overlay)
  }
  overlay()
  div.dispatchEvent(new Event("painted", { bubbles: true }))  // for measuring frames
}

function reportClick(chart, event) {
  const point = event.points?.[0]
  const click = { x: event.xvals?.[0] ?? point?.x, y: event.yvals?.[0] ?? point?.y, item: point?.customdata }
  if (chart.data.clicks) (chart.data.onClick ?? (click => tell(chart.data.key, click)))(click)
}

// The plotly.js of older Plotlys has no `clickanywhere`, and reports only clicks on points.
function reportEmptySpot(chart, { target, clientX, clientY }) {
  const layout = chart.div._fullLayout
  if (!layout || "clickanywhere" in layout || !target.matches(".nsewdrag") || chart.div._hoverdata?.length) return
  const { left, top } = target.getBoundingClientRect()
  reportClick(chart, { xvals: [layout.xaxis.p2d(clientX - left)], yvals: [layout.yaxis.p2d(clientY - top)] })
}

function create(div) {
  const chart = { div, ranges: {} }
  div.addEventListener("click", event => reportEmptySpot(chart, event), { capture: true })
  // A redraw would cancel the zoom box that is being dragged.
  const release = () => setTimeout(() => { chart.dragging = false; draw(chart) }, 50)
  div.onpointerdown = () => {
    chart.dragging = true
    for (const name of ["pointerup", "pointercancel"]) window.addEventListener(name, release, { once: true })
  }
  // Plotly would take a swipe for a zoom. Kept from it, a swipe scrolls, and a tap still arrives as a click.
  for (const name of ["touchstart", "touchmove"]) {
    div.addEventListener(name, event => event.stopPropagation(), { capture: true, passive: true })
  }
  chart.observer = new ResizeObserver(async () => {
    const Plotly = await loadPlotly(), layout = div._fullLayout
    const resized = layout && Math.abs(layout.width - div.offsetWidth) + Math.abs(layout.height - div.offsetHeight) > 2
    if (!resized || !div.offsetWidth) return
    await Plotly.Plots.resize(div).catch(() => {})  // it may be hidden by then
    chart.style = null  // its looks depend on its size
    draw(chart)
  })
  chart.observer.observe(div)
  chart.sight = new IntersectionObserver(entries => { chart.unseen = !entries.at(-1).isIntersecting; draw(chart) })
  chart.sight.observe(div)
  return chart
}

// An overlay paints over the chart whenever that is `drawn`, and gives its `shapes` for a picture.
export function mountChart({ parentElement, data }, overlay) {
  const div = parentElement.querySelector(".live-chart")
  if (!charts.has(div)) charts.set(div, create(div))
  const chart = Object.assign(charts.get(div), { data, overlay })
  div.ariaLabel ??= data.alt
  if (data.height) div.style.height = typeof data.height === "number" ? `${data.height}px` : data.height
  const stopListening = listen(data, value => draw(Object.assign(chart, { value })))
  return () => {
    stopListening()
    chart.observer.disconnect()
    chart.sight.disconnect()
    clearTimeout(chart.timer)
    charts.delete(div)
    // Later, because Plotly may still be drawing or resizing it.
    setTimeout(() => loadPlotly().then(Plotly => charts.has(div) || Plotly.purge(div)), 5000)
  }
}

export default component => mountChart(component)
