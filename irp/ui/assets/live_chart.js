// Draws with Plotly.react on a div that stays, so that nothing flickers and the zoom is kept.

const UNSEEN_REST = 2000  // milliseconds between two drawings of a chart that is scrolled out of sight

const charts = new WeakMap()

function loadPlotly() {
  window.labPlotly ??= new Promise((resolve, reject) => {
    const script = document.createElement("script")
    script.src = new URL("plotly.min.js", location.href)
    script.onload = () => resolve(window.Plotly)
    script.onerror = () => { window.labPlotly = null; reject(new Error("plotly.js did not load")) }
    document.head.append(script)
  })
  return window.labPlotly
}

function toolbar(Plotly, name) {
  const saveAs = (format, icon) => ({
    name: format,
    title: `Download as ${format.toUpperCase()}`,
    icon,
    click: div => Plotly.downloadImage(div, {
      format, width: div.offsetWidth, height: div.offsetHeight, scale: format === "png" ? 3 : 1,
      filename: name.toLowerCase().replace(/\W+/g, "-").slice(0, 40),
    }),
  })
  return [[saveAs("png", Plotly.Icons.camera), saveAs("svg", Plotly.Icons.disk)], ["zoom2d", "pan2d", "resetScale2d"]]
}

// The figure is drawn for a light page: its ink and its paper are swapped for the theme's.
function themeSwaps(div, data) {
  const style = getComputedStyle(div)
  const colour = name => JSON.stringify(style.getPropertyValue(name).trim())
  return { [`"${data.ink}"`]: colour("--st-text-color"), [`"${data.paper}"`]: colour("--st-background-color") }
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

// Only the browser knows how wide a map's panels are. Narrow ones keep "Period 2" and lose "· 14 stops".
// Any other figure may give a width, and what changes in its layout below that.
function isNarrow(div, layout) {
  if (layout.meta?.narrow) return div.offsetWidth < layout.meta.narrow.width
  const { columns, aspect } = layout.meta?.panels ?? {}
  return Math.min(div.offsetWidth - 30, (div.offsetHeight - 30) * aspect) / columns <= 125
}

function makeNarrow(layout) {
  if (layout.meta.narrow) return Object.assign(layout, layout.meta.narrow.layout)
  for (const title of layout.annotations) Object.assign(title, { text: title.text.split(" · ")[0], font: { size: 10 } })
}

function putOff(chart) {
  const wait = chart.unseen ? chart.began + UNSEEN_REST - performance.now() : 0
  clearTimeout(chart.timer)
  if (wait > 0) chart.timer = setTimeout(() => draw(chart), wait)
  return wait > 0
}

async function draw(chart) {
  const Plotly = await loadPlotly()
  const { div, data } = chart
  if (chart.busy || chart.dragging || !div.isConnected) return
  const swaps = themeSwaps(div, data), theme = JSON.stringify(swaps), text = data.figure
  if ((text === chart.text && theme === chart.theme) || putOff(chart)) return
  const figure = JSON.parse(text.replace(new RegExp(Object.keys(swaps).join("|"), "g"), found => swaps[found]))
  const layout = figure.layout ?? {}
  // Plotly.react would carry old frames over, and would widen equal axes that are given new ranges.
  const afresh = !chart.text || chart.animated || chart.revision !== layout.uirevision
  if (!data.height) div.style.height = `${layout.height ?? 360}px`
  Object.assign(layout, { height: undefined, autosize: true, clickanywhere: data.clicks })
  layout.font = { ...layout.font, family: getComputedStyle(div).fontFamily }
  chart.narrow = isNarrow(div, layout)
  if (chart.narrow) makeNarrow(layout)
  keepZoom(chart, layout)
  chart.config ??= { displaylogo: false, showSendToCloud: false, showTips: false, modeBarButtons: toolbar(Plotly, data.alt) }
  const began = performance.now()
  Object.assign(chart, { text, theme, began, busy: true })
  try {
    await (afresh ? Plotly.newPlot : Plotly.react)(div, { ...figure, layout, config: chart.config })
  } finally {
    // Resting for as long as the drawing took leaves a slow computer time for its user.
    setTimeout(() => { chart.busy = false; draw(chart) }, Math.min(performance.now() - began, 500))
  }
  if (afresh) div.on?.("plotly_click", event => reportClick(chart, event))
  chart.animated = Boolean(figure.frames)
  // Pausing rejects the animation's promise, which is no fault.
  if (data.autoplay) Plotly.animate(div, ...figure.layout.updatemenus[0].buttons[0].args).catch(() => {})
}

function reportClick(chart, event) {
  const point = event.points?.[0]
  const click = { x: event.xvals?.[0] ?? point?.x, y: event.yvals?.[0] ?? point?.y, item: point?.customdata }
  if (chart.data.clicks) chart.trigger("click", click)
}

function create(div) {
  const chart = { div, ranges: {} }
  // A redraw would cancel the zoom box that is being dragged.
  const release = () => setTimeout(() => { chart.dragging = false; draw(chart) }, 50)
  div.onpointerdown = () => {
    chart.dragging = true
    for (const name of ["pointerup", "pointercancel"]) window.addEventListener(name, release, { once: true })
  }
  chart.observer = new ResizeObserver(async () => {
    const Plotly = await loadPlotly(), layout = div._fullLayout
    const resized = layout && Math.abs(layout.width - div.offsetWidth) + Math.abs(layout.height - div.offsetHeight) > 2
    if (!resized || !div.offsetWidth) return
    await Plotly.Plots.resize(div).catch(() => {})  // it may be hidden by then
    if (div.layout && isNarrow(div, div.layout) !== chart.narrow) {
      chart.theme = null  // so that the same figure is drawn again
      draw(chart)
    }
  })
  chart.observer.observe(div)
  chart.sight = new IntersectionObserver(entries => { chart.unseen = !entries.at(-1).isIntersecting; draw(chart) })
  chart.sight.observe(div)
  return chart
}

export default ({ parentElement, data, setTriggerValue }) => {
  const div = parentElement.querySelector(".live-chart")
  if (!charts.has(div)) charts.set(div, create(div))
  const chart = Object.assign(charts.get(div), { data, trigger: setTriggerValue })
  div.setAttribute("aria-label", data.alt)
  if (data.height) div.style.height = typeof data.height === "number" ? `${data.height}px` : data.height
  draw(chart)
  return () => {
    chart.observer.disconnect()
    chart.sight.disconnect()
    clearTimeout(chart.timer)
    charts.delete(div)
    // Later, because Plotly may still be drawing or resizing it.
    setTimeout(() => loadPlotly().then(Plotly => charts.has(div) || Plotly.purge(div)), 5000)
  }
}
