// The live channel: asks the server for news, hands each part of the page its latest value, and passes on what the
// parts tell. The other ends are ui/live/feed.py and `hear` in ui/state/controls.py.

const RETRY = 1000  // milliseconds
const HUSH = 2000

const latest = new Map(), listeners = new Map()
let following = null, unheard = [], told = 0, clicked = -Infinity, leaving = null

// A value comes with the page or from the feed, in either order.
function receive(key, at, value) {
  if (!(at < latest.get(key)?.at)) latest.set(key, { at, value })
  listeners.get(key)?.(latest.get(key).value)
}

export function listen({ key, at, value }, show) {
  listeners.set(key, show)
  receive(key, at, value)
  return () => listeners.get(key) === show && listeners.delete(key) && latest.delete(key)
}

// Streamlit may merge two messages into one, so each holds all the events that the server has not confirmed.
export function tell(key, value = null) {
  unheard.push([++told, key, value])
  following?.send("events", { tab: following.tab, list: [...unheard] })
}

// For a part that needs its answer at once. Null if the server cannot be reached. The other end is ui/live/answers.py.
export function ask(key, question) {
  if (!following) return null
  const address = new URL(`lab/ask?${new URLSearchParams({ tab: following.tab, key })}`, location.href)
  return fetch(address, { method: "POST", body: JSON.stringify(question) }).then(answer => answer.json()).catch(() => null)
}

// A click may be on its way to open another page. Asking for this one meanwhile would undo that.
addEventListener("click", ({ target }) => {
  if (target.closest("a, .stButton")) [clicked, leaving] = [performance.now(), target.closest("a") && location.pathname]
}, true)

async function follow(feed) {
  for (let since = 0, asked = -Infinity, due = performance.now(); following === feed;) {
    const address = new URL(`lab/feed?tab=${feed.tab}&drawing=${feed.drawing}&since=${since}`, location.href)
    const news = await fetch(address).then(answer => answer.json()).catch(() => null)
    if (following !== feed) return
    since = news?.revision ?? since
    for (const [key, value] of Object.entries(news?.parts ?? {})) receive(key, news.at, value)
    const now = performance.now()
    if ((news?.outdated || news?.lost) && now > Math.max(asked, clicked) + HUSH) {
      asked = now
      tell("outdated")
    }
    // Drawing delays a timer. A late request goes at once, so that the server works while the browser draws.
    due = Math.max(due + (news?.interval ? 1000 * news.interval : RETRY), now)
    if (due > now) await new Promise(resolve => setTimeout(resolve, due - now))
  }
}

export default ({ data: { tab, drawing, heard }, setStateValue }) => {
  const before = following
  if (before?.tab === tab && before.drawing >= drawing) return void (before.send = setStateValue)
  const resumed = before && before.tab !== tab
  unheard = resumed ? [] : unheard.filter(([number]) => number > heard)
  if (leaving !== location.pathname) clicked = -Infinity
  follow(following = { tab, drawing, send: setStateValue })
  if (resumed) tell("resumed")
}
