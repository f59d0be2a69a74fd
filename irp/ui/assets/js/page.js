// What every page needs before Streamlit starts.

// Streamlit makes each change of the address a step for Back, and may write a new page's query before its path.
// Only a click or a key that leads to another page, view or lesson should be a step, from the address that it left.
const pushState = history.pushState.bind(history)
const place = url => [url.pathname, url.searchParams.get("view"), url.searchParams.get("lesson")].join()
let left = null
for (const kind of ["click", "keydown"]) addEventListener(kind, () => { left = location.href }, true)
history.pushState = (state, title, address) => {
  const target = new URL(address, location.href)
  if (!left || place(target) === place(new URL(left))) return history.replaceState(state, title, target)
  history.replaceState(history.state, "", left)
  left = null
  pushState(state, title, target)
}

// An address is followed only when a tab opens, so Back and Forward open it afresh.
addEventListener("popstate", event => { event.stopImmediatePropagation(); location.reload() }, true)

// A button's second click may land on another that has taken its place, such as the Delete of the next item.
let firstClicked = null
addEventListener("click", event => {
  const button = event.target.closest(".stElementContainer:has(.stButton)")
  const key = [...button?.classList ?? []].find(name => name.startsWith("st-key-")) ?? button?.textContent
  if (event.detail < 2) firstClicked = key
  else if (button && key !== firstClicked) event.stopPropagation()
}, true)

// Number fields are only for whole numbers. Chromium drops a comma in one, and Streamlit all that follows a point, so
// that 2,5 would be 25 and 1.250 would be 1. Here either mark is a point, and goes once it turns out to mark thousands.
const THOUSANDS = /^(\s*[1-9]\d*)\.(\d{3})(?!\d)/
const ungrouped = text => THOUSANDS.test(text) ? ungrouped(text.replace(THOUSANDS, "$1$2")) : text
addEventListener("beforeinput", event => {
  if (event.target.type !== "number" || !/[.,]/.test(event.data)) return
  event.preventDefault()
  document.execCommand("insertText", false, ungrouped(event.data.replaceAll(",", ".")))
}, true)
addEventListener("input", ({ target }) => {
  if (target.type !== "number" || !THOUSANDS.test(target.value)) return
  target.select()
  document.execCommand("insertText", false, ungrouped(target.value))
})

// The sidebar comes first in the document, which would put a page's main buttons forty presses of Tab away.
addEventListener("keydown", ({ key }) => {
  if (key === "Tab") for (const button of document.querySelectorAll(".st-key-main_buttons button")) button.tabIndex = 1
}, true)

// While presenting, P plays the plans. Until Play has ended, Space holds it, and does not start another search.
addEventListener("keydown", event => {
  if (!document.querySelector(".st-key-leave") || event.ctrlKey || event.metaKey || event.altKey || event.target.matches("input")) return
  const maps = { p: ".plan-map", " ": ".plan-map.in-play" }[event.key?.toLowerCase()]
  const players = maps ? document.querySelectorAll(`${maps} .play`) : []
  if (!players.length) return
  event.preventDefault()
  event.stopPropagation()
  for (const player of players) player.click()
}, true)

// A list keeps the keyboard after a choice, and would take the presenter's keys for typing.
new MutationObserver(changes => {
  const closed = changes.find(({ target }) => target.matches('[role="combobox"][aria-expanded="false"]'))
  if (closed && document.querySelector(".st-key-leave")) setTimeout(() => closed.target.ariaExpanded === "false" && closed.target.blur())
}).observe(document, { subtree: true, attributeFilter: ["aria-expanded"] })
