// A grid of customers and periods, each cell with its piece of the customer's stock curve. The editor of plans and
// "You dispatch" both use it. One cell at a time takes the keyboard, and the arrows move among them.

const MOST_CELLS = 3000  // on one page
const FEW = 20  // customers, who need no search field
const STEPS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties)
  made.append(...children)
  return made
}

const plain = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 }), whole = new Intl.NumberFormat("en", { maximumFractionDigits: 0 })
export const number = value => (Math.abs(value) >= 100 ? whole : plain).format(value + 0)
export const percent = (amount, full) => Math.round(Math.min(Math.max(100 * amount / full || 0, 0), 100))
export const cellOf = ({ dataset }) => ({ period: Number(dataset.period), customer: Number(dataset.customer) })

export class VisitGrid {
  // `on` may have toggle(cell), select(cell) and key(event, cell, step). A heading selects a period or a customer alone.
  constructor(root, on) {
    this.search = element("input", { type: "search", placeholder: "Find a customer", ariaLabel: "Find a customer", oninput: () => this.turnTo(0) })
    this.more = element("button", { type: "button", className: "more", onclick: () => this.turnTo(this.next) })
    this.table = element("table", { role: "grid", ariaLabel: "Who is visited when" })
    Object.assign(this, { root, on })
    root.replaceChildren(this.table, this.more)
    this.table.onclick = ({ target }) => {
      const cell = target.closest("td[data-period]"), { period, customer } = target.closest("th")?.dataset ?? {}
      if (cell) on.toggle(cellOf(cell))
      else if (period ?? customer) on.select?.(period ? { period: Number(period) } : { customer: Number(customer) })
    }
    this.table.oncontextmenu = event => event.target.closest("td[data-period]") && on.select && event.preventDefault()
    this.table.addEventListener("focusin", ({ target }) => target.matches("td") && (this.mark(cellOf(target)), on.select?.(cellOf(target))))
    this.table.onkeydown = event => event.target.matches("td") && this.press(event, cellOf(event.target))
  }

  // A row has a customer, a name and a note. A column has a mark, a title and a colour.
  build(rows, columns) {
    Object.assign(this, { rows, columns, look: null })
    this.search.value = ""
    this.headings = columns.map(({ mark, title, colour }, period) => {
      const heading = element("th", { scope: "col", title }, mark)
      heading.dataset.period = period
      heading.style.setProperty("--colour", colour)
      return heading
    })
    const corner = element("th", {}, rows.length > FEW ? this.search : "Customer")
    this.table.replaceChildren(element("thead", {}, element("tr", {}, corner, ...this.headings)), element("tbody"))
    this.table.style.setProperty("--columns", columns.length)
    this.root.classList.toggle("few", rows.length <= 8)
    this.turnTo(0)
  }

  turnTo(first) {
    const wanted = this.search.value.trim().toLowerCase(), found = this.rows.filter(row => row.name.toLowerCase().includes(wanted))
    const last = Math.min(first + Math.floor(MOST_CELLS / this.columns.length), found.length)
    this.next = last < found.length ? last : 0
    Object.assign(this.more, { hidden: last - first === found.length, textContent: `${first + 1} to ${last} of ${found.length}: show the ${this.next ? "next" : "first"}` })
    this.cells = new Map()
    this.table.tBodies[0].replaceChildren(...found.slice(first, last).map(row => this.row(row)))
    this.root.scrollTop = 0
    this.mark(this.marked)
    if (this.look) this.fill(this.look)
  }

  row({ customer, name, note }) {
    const heading = element("th", { scope: "row", title: `${name} ${note}` }, element("span", {}, name), element("small", {}, note))
    heading.dataset.customer = customer
    const cells = this.columns.map((_, period) => {
      const cell = element("td", { tabIndex: -1 }, element("span"))
      Object.assign(cell.dataset, { period, customer })
      return cell
    })
    this.cells.set(customer, cells)
    return element("tr", {}, heading, ...cells)
  }

  at(cell) { return cell && this.cells.get(cell.customer)?.[cell.period] }

  // `look(period, customer)` gives a cell's text, classes, colour, words, and its stock `from` and `to` in per cent.
  fill(look) {
    this.look = look
    for (const [customer, cells] of this.cells) cells.forEach((cell, period) => {
      const { text, classes, colour, words, from, to } = look(period, customer), all = [text, classes, colour, words, from, to].join()
      if (cell.shown === all) return
      Object.assign(cell, { shown: all, className: classes, title: words, ariaLabel: words })
      cell.firstChild.textContent = text
      cell.style.cssText = `--colour: ${colour}; --from: ${100 - from}; --to: ${100 - to}`
    })
  }

  // Until the server has answered.
  await(cell) {
    const found = this.at(cell)
    if (found) Object.assign(found, { shown: null }).classList.add("awaited")
  }

  mark(cell) {
    for (const old of this.table.querySelectorAll('td[tabindex="0"]')) Object.assign(old, { tabIndex: -1, ariaSelected: null })
    this.table.querySelector(".marked")?.classList.remove("marked")
    this.at(cell)?.parentElement.firstChild.classList.add("marked")
    this.marked = cell
    Object.assign(this.at(cell) ?? this.table.querySelector("td") ?? {}, { tabIndex: 0, ariaSelected: this.at(cell) ? "true" : null })
  }

  // Within the grid alone: the page stays where it is.
  reveal(cell) {
    const box = this.at(cell)?.getBoundingClientRect(), frame = this.root.getBoundingClientRect()
    if (box && (box.top < frame.top + box.height || box.bottom > frame.bottom)) this.root.scrollTop += box.top - frame.top - frame.height / 2
  }

  press(event, cell) {
    const step = STEPS[event.key]
    if (event.ctrlKey || event.metaKey || event.altKey) return
    if ([" ", "Enter"].includes(event.key)) this.on.toggle(cell)
    else if (!this.on.key?.(event, cell, step)) {
      if (!step) return
      const customers = [...this.cells.keys()]
      this.at({ period: cell.period + step[0], customer: customers[customers.indexOf(cell.customer) + step[1]] })?.focus()
    }
    event.preventDefault()
  }
}
