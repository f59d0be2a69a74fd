"""The loader that every live part shares."""

from irp.ui.live.component import LOADER

PROBE = "export default () => { calls.push('mount'); return () => calls.push('clean up') }"
LIFE = """async code => {
  window.calls = []
  const { default: mount } = await import(URL.createObjectURL(new Blob([code], { type: "text/javascript" })))
  const parentElement = document.body.appendChild(document.createElement("div"))
  const overtaken = mount({ parentElement }), latest = mount({ parentElement })
  await overtaken()
  await latest()
  calls.push("leave")
  parentElement.remove()
  await latest()
  await mount({ parentElement })()
  return calls
}"""


def test_a_part_is_cleaned_up_only_once_it_has_left_the_page(page):
    page.route("**/lab/probe.js", lambda route: route.fulfill(body=PROBE, content_type="text/javascript"))
    page.goto("/learn")
    calls = page.evaluate(LIFE, LOADER.replace("NAME", "probe"))
    assert calls == ["mount", "mount", "leave", "clean up"]
