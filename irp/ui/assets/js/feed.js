// Asks the server for news, and hands each part of the page its latest value. The other end is ui/live/feed.py.

const RETRY = 1000  // milliseconds

const latest = new Map(), listeners = new Map()
let following = null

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

async function follow(feed) {
  for (let since = 0, due = performance.now(); following === feed;) {
    const address = new URL(`lab/feed?token=${feed.token}&since=${since}`, location.href)
    const news = await fetch(address).then(answer => answer.json()).catch(() => null)
    if (news?.closed || following !== feed) return
    if (news) {
      since = news.revision
      for (const [key, value] of Object.entries(news.parts)) receive(key, news.at, value)
      if (news.outdated) feed.trigger("outdated", true)
    }
    const interval = news && !news.outdated ? 1000 * news.interval : RETRY
    // Drawing delays a timer. A late request goes at once, so that the server works while the browser draws.
    due = Math.max(due + interval, performance.now())
    if (due > performance.now()) await new Promise(resolve => setTimeout(resolve, due - performance.now()))
  }
}

export default ({ data, setTriggerValue }) => {
  if (following?.token !== data.token) follow(following = { token: data.token })
  const feed = Object.assign(following, { trigger: setTriggerValue })
  return () => { if (following === feed) following = null }
}
