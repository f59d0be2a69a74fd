// Sends numbered edits to a desk, in order, until it has confirmed them. The other end is ui/plan/desk.py.

import { ask, tell } from "./feed.js"

const RETRY = 700, POLL = 150  // milliseconds
const MOST_AT_ONCE = 100
const BUTTONS = '.stButton button, .stDownloadButton button, .stFormSubmitButton button'

const lines = new Map()
let heldBack = null

class EditLine {
  constructor(key) { Object.assign(this, { key, unheard: [], sent: 0, view: null }) }

  // A view comes with the page or as an answer, in either order.
  receive(view) {
    if (view.desk !== this.view?.desk) Object.assign(this, { unheard: [], sent: view.heard })
    else if (view.revision <= this.view.revision) return
    this.view = view
    this.unheard = this.unheard.filter(edit => edit.number > view.heard)
    this.show()
    this.flush()
  }

  send(edit) {
    this.unheard.push({ ...edit, number: ++this.sent })
    this.flush()
  }

  flush() {
    const { view, unheard } = this
    clearTimeout(this.timer)
    if (this.asking) return
    if (!unheard.length && [...lines.values()].every(line => !line.unheard.length)) release()
    if (unheard.length) this.post()
    else if ((view.run || view.rival?.moving) && this.onPage()) this.timer = setTimeout(() => this.post(), POLL)
  }

  async post() {
    const { desk } = this.view
    this.asking = true
    const answer = await ask(this.key, { desk, edits: this.unheard.slice(0, MOST_AT_ONCE) })
    this.asking = false
    this.trouble(!answer)
    if (desk !== this.view.desk) return this.flush()
    if (!answer) return void (this.timer = setTimeout(() => this.flush(), RETRY))
    if (!answer.lost) return this.receive(answer), this.flush()
    this.unheard = []
    heldBack = null
    tell("outdated")
  }
}

export function lineFor(key) {
  if (!lines.has(key)) lines.set(key, new EditLine(key))
  return lines.get(key)
}

// Streamlit's buttons take another way to the server, and must not overtake the edits before them.
addEventListener("click", event => {
  const button = event.target.closest(BUTTONS)
  if (!button || [...lines.values()].every(line => !line.unheard.length)) return
  event.stopPropagation()
  heldBack = button
}, true)

function release() {
  const button = heldBack
  heldBack = null
  button?.click()
}
