// What only the browser knows of how a figure should look: the theme, the room that it has, and the size of the hall.

// The figure is drawn for a light page: its ink and its paper are swapped for the theme's.
export function looksOf(div, { ink, paper }) {
  const style = getComputedStyle(div), value = name => style.getPropertyValue(name).trim()
  const swaps = { [`"${ink}"`]: `"${value("--st-text-color")}"`, [`"${paper}"`]: `"${value("--st-background-color")}"` }
  return { swaps, scale: Number(value("--chart-scale") || 1), family: style.fontFamily }
}

export function parseFigure(text, { swaps, scale, family }) {
  const themed = text.replace(new RegExp(Object.keys(swaps).join("|"), "g"), found => swaps[found])
  const figure = JSON.parse(themed, scale === 1 ? undefined : (key, value) => enlarged(key, value, scale))
  figure.layout.font = { ...figure.layout.font, family }
  return figure
}

function enlarged(key, value, scale) {
  const times = (amount, factor) => amount.map?.(each => each * factor) ?? amount * factor
  if (key === "line" && value?.width) value.width = times(value.width, 1.3 * scale)
  if (/(font|marker)$/.test(key) && value?.size) value.size = times(value.size, scale)
  if (key === "margin" && value?.t) value.t *= scale
  return value
}

// Narrow panels of a map keep "Period 2" and lose "· 14 stops".
// Any other figure may give a width, and what changes in its layout below that.
export function isNarrow(div, layout) {
  if (layout.meta?.narrow) return div.offsetWidth < layout.meta.narrow.width
  const { columns, aspect } = layout.meta?.panels ?? {}
  return Math.min(div.offsetWidth - 30, (div.offsetHeight - 30) * aspect) / columns <= 10.5 * layout.font.size
}

export function makeNarrow(layout) {
  if (layout.meta.narrow) return Object.assign(layout, layout.meta.narrow.layout)
  for (const title of layout.annotations) Object.assign(title, { text: title.text.split(" · ")[0], font: { size: 10 } })
}

// A low chart has room for only some of a gap scale's ticks, and for the start of its title.
// Its legend loses the two entries that are easiest to guess, and so fits into one row.
export function fitLowChart(div, { data, layout: { yaxis, font } }) {
  if (!yaxis?.ticktext?.includes("0%")) return
  const room = Math.max(div.offsetHeight - 6 * font.size, 30), [low, high] = yaxis.range, kept = []
  const apart = 1.15 * font.size * (high - low) / room
  for (const at of yaxis.tickvals) if (at >= low && at <= high && kept.every(other => Math.abs(at - other) >= apart)) kept.push(at)
  Object.assign(yaxis, { tickvals: kept, ticktext: kept.map(at => yaxis.ticktext[yaxis.tickvals.indexOf(at)]) })
  if (room >= 9 * font.size) return
  yaxis.title.text = yaxis.title.text.replace("(log-like scale)", "(log)")
  for (const trace of data) if (["Best", "New plan"].includes(trace.name)) trace.showlegend = false
}
