// Shows HTML from a feed. Elements are changed and not replaced, so that a tooltip or a selection stays.

import { listen } from "./feed.js"

function patch(shown, wanted) {
  const outline = node => [...node.childNodes].map(child => child.nodeName).join()
  if (outline(shown) !== outline(wanted)) return shown.replaceChildren(...wanted.childNodes)
  ;[...wanted.childNodes].forEach((node, place) => {
    const old = shown.childNodes[place]
    if (old.isEqualNode(node)) return
    if (node.nodeType === Node.TEXT_NODE) old.nodeValue = node.nodeValue
    else if (old.cloneNode().isEqualNode(node.cloneNode())) patch(old, node)
    else old.replaceWith(node)
  })
}

export default ({ parentElement, data }) => listen(data, value => {
  const template = Object.assign(document.createElement("template"), { innerHTML: JSON.parse(value) })
  patch(parentElement.querySelector(".live-text"), template.content)
})
