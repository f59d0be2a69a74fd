// Dragging with a mouse, a pen or a finger. A press that hardly moves stays a click.

import { element } from "./visit_grid.js"

const SLACK = 7  // pixels

// `aim(event)` says what a drop would do there: an `edit`, and perhaps an element to `light` with a class.
export function drag(press, name, { aim, drop, moved = () => {} }) {
  const ending = new AbortController(), options = { signal: ending.signal }
  let ghost = null, target = null
  const point = to => {
    target?.light?.removeAttribute("data-aim")
    ;(target = to)?.light?.setAttribute("data-aim", target.side ?? "")
    moved(target)
  }
  const end = dropped => {
    const edit = dropped && target?.edit
    ending.abort()
    if (!ghost) return
    ghost.remove()
    point(null)
    const swallow = event => event.stopPropagation()  // the click that follows
    addEventListener("click", swallow, true)
    setTimeout(() => removeEventListener("click", swallow, true))
    if (edit) drop(edit)
  }
  addEventListener("pointermove", event => {
    if (!ghost && Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) < SLACK) return
    ghost ??= document.body.appendChild(element("div", { className: "dragged-stop" }, name))
    ghost.style.translate = `${event.clientX + 10}px ${event.clientY - 28}px`
    point(aim(event))
  }, options)
  addEventListener("pointerup", () => end(true), options)
  addEventListener("pointercancel", () => end(false), options)
  addEventListener("keydown", ({ key }) => key === "Escape" && end(false), options)
}
