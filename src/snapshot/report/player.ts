// The style and the script of the report. Each section holds its frames as JSON, which is read when it comes into view.

export const STYLE = `
:root { color-scheme: light dark; font: 15px/1.5 system-ui, sans-serif; --page: #fff; --text: #1b1f24; --dim: #5a6370; --well: #eef0f3; --mark: #d6112f }
@media (prefers-color-scheme: dark) { :root { --page: #15181d; --text: #e6e9ed; --dim: #a0a9b5; --well: #252a32; --mark: #ff5c72 } }
body { max-width: 90rem; margin: 1.25rem auto; padding: 0 1.25rem; background: var(--page); color: var(--text); overflow-wrap: anywhere }
h1 { margin: 0; font-size: 1.4rem }
h2 { margin: 0; font-size: 1.15rem }
p, ul { margin: .3rem 0 }
section { margin-top: 1.25rem; padding: 1rem 0 .25rem; border-top: 1px solid #8886 }
li, code, kbd { font: 14px/1.6 ui-monospace, monospace }
.dim, figcaption { color: var(--dim) }
.note { padding: .3rem .7rem; border-left: 3px solid #d99a1e; background: var(--well) }
.controls { display: flex; flex-wrap: wrap; gap: .5rem .75rem; align-items: center; margin: .75rem 0 }
button, select { min-width: 4.5rem; padding: .25rem .6rem; font: inherit }
.scrubber { flex: 1 1 16rem; display: grid }
.scrubber input { margin: 0 }
.marks { width: calc(100% - 16px); height: 8px; margin: 0 8px; background: var(--well) }
output { min-width: 18rem; font-variant-numeric: tabular-nums }
.views { display: grid; grid-template-columns: repeat(4, minmax(0, 1fr)); gap: .75rem }
@media (max-width: 80rem) { .views { grid-template-columns: repeat(2, minmax(0, 1fr)) } }
.zoomed .views { grid-template-columns: repeat(2, minmax(0, 1fr)) }
figure { margin: 0 }
figcaption { display: flex; gap: .5rem; white-space: nowrap }
figcaption input { flex: 1; min-width: 0 }
.view { position: relative; overflow: auto; background: var(--well) }
.zoomed .view { max-height: 36vh }
.view::after { content: attr(data-missing); position: absolute; inset: 0; display: grid; place-items: center; color: var(--dim); pointer-events: none }
canvas { display: block; image-rendering: pixelated }
.view[data-missing=""] canvas { background: repeating-conic-gradient(#999 0 25%, #ccc 0 50%) 0 0 / 16px 16px }`;

export const SCRIPT = `
const decode = async (png) => {
  if (!png) return undefined;
  const image = Object.assign(new Image(), { src: "data:image/png;base64," + png });
  await image.decode();
  return image;
};

function start(section) {
  const { played, worst, fps, lengths } = JSON.parse(section.querySelector("script").textContent);
  const [play, next, scrubber, zoom, wipe] = ["play", "next", "frame", "zoom", "wipe"].map((name) => section.querySelector("[name=" + name + "]"));
  const views = [...section.querySelectorAll(".view")];
  const [before, after, difference, both] = views.map((view) => view.firstChild.getContext("2d", { willReadFrequently: true }));
  const first = played[0].frame;
  const marks = Object.assign(section.querySelector(".marks"), { width: played.length, height: 1 }).getContext("2d");
  marks.fillStyle = getComputedStyle(section).getPropertyValue("--mark");
  played.forEach(({ differs }, x) => differs && marks.fillRect(x, 0, 1, 1));
  let isPlaying = false;
  let latest;
  // Zooming centres on one of the pixels that differ.
  let centre = [0, 0];

  function paintDifference(width, height) {
    const [was, is] = [before, after].map((context) => new Uint32Array(context.getImageData(0, 0, width, height).data.buffer));
    const result = difference.createImageData(width, height);
    const words = new Uint32Array(result.data.buffer);
    let count = 0;
    for (let at = 0; at < words.length; at++) {
      const grey = is[at] >>> 24 ? 180 + (((is[at] & 255) + 2 * ((is[at] >> 8) & 255) + ((is[at] >> 16) & 255)) >> 4) : 243;
      count += was[at] !== is[at];
      words[at] = was[at] !== is[at] ? 0xff3000ff : 0xff000000 + 0x010101 * grey;
    }
    let middle = count >> 1;
    const at = words.findIndex((word) => word === 0xff3000ff && middle-- === 0);
    if (count > 0) centre = [at % width, Math.floor(at / width)];
    difference.putImageData(result, 0, 0);
    return count;
  }

  async function show() {
    const request = (latest = {});
    const { frame, differs, expected, actual } = played[scrubber.value - first];
    const [was, is] = await Promise.all([differs ? expected : actual, actual].map(decode));
    if (request !== latest) return;
    const [width, height] = ["width", "height"].map((side) => Math.max(was?.[side] ?? 0, is?.[side] ?? 0) || before.canvas[side]);
    const lack = (image, length) => (image ? "" : frame < length ? "not available" : "no such frame");
    const missing = [lack(was, lengths[0]), lack(is, lengths[1])];
    views.forEach((view, index) => {
      Object.assign(view.firstChild, { width, height }).style.width = zoom.value ? width * zoom.value + "px" : "100%";
      view.dataset.missing = missing[index] ?? (missing[0] || missing[1]);
    });
    if (was) before.drawImage(was, 0, 0);
    if (is) after.drawImage(is, 0, 0);
    const count = was && is && paintDifference(width, height);
    if (was && is) {
      const edge = Math.round((width * wipe.value) / 100);
      both.drawImage(is, 0, 0);
      both.clearRect(0, 0, edge, height);
      if (edge > 0) both.drawImage(before.canvas, 0, 0, edge, height, 0, 0, edge, height);
    }
    const state = !differs ? "is the same" : count ? "differs in " + new Intl.NumberFormat("en").format(count) + (count > 1 ? " pixels" : " pixel") : "differs";
    section.querySelector("output").value = "Frame " + frame + " " + state;
  }

  const goTo = (index) => ((scrubber.value = first + ((index + played.length) % played.length)), show());
  const step = (by) => goTo(scrubber.value - first + by);
  async function setPlaying(value) {
    const run = (isPlaying = value && {});
    play.textContent = value ? "Pause" : "Play";
    while (run && run === isPlaying) await Promise.all([step(1), new Promise((done) => setTimeout(done, 1000 / fps))]);
  }
  play.onclick = () => setPlaying(!isPlaying);
  next.onclick = () => {
    const later = played.findIndex(({ frame, differs }) => differs && frame > scrubber.value);
    setPlaying(false), goTo(later < 0 ? played.findIndex(({ differs }) => differs) : later);
  };
  scrubber.oninput = () => (setPlaying(false), show());
  wipe.oninput = show;
  zoom.oninput = async () => {
    section.classList.toggle("zoomed", zoom.value !== "");
    await show();
    for (const view of views) view.scrollTo(centre[0] * zoom.value - view.clientWidth / 2, centre[1] * zoom.value - view.clientHeight / 2);
  };
  const zoomBy = (by) => ((zoom.selectedIndex = Math.max(0, Math.min(zoom.length - 1, zoom.selectedIndex + by))), zoom.oninput());
  for (const view of views) view.onscroll = () => views.forEach((other) => other.scrollTo(view.scrollLeft, view.scrollTop));
  const stepBy = (by) => () => (setPlaying(false), step(by));
  section.keys = { " ": play.onclick, ArrowLeft: stepBy(-1), ArrowRight: stepBy(1), n: next.onclick, "+": () => zoomBy(1), "=": () => zoomBy(1), "-": () => zoomBy(-1) };
  section.pause = () => setPlaying(false);
  goTo(worst - first);
}

const inView = new Set();
const observer = new IntersectionObserver((changes) => {
  for (const { target, isIntersecting } of changes) {
    if (isIntersecting && !target.keys) start(target);
    if (!isIntersecting) target.pause?.();
    inView[isIntersecting ? "add" : "delete"](target);
  }
});
for (const section of document.querySelectorAll("section:has(script)")) observer.observe(section);

// A key goes to the section that has the focus, or else to the one nearest the top. A control keeps its own keys.
addEventListener("keydown", (event) => {
  const { key, target } = event;
  const isOwn = key === " " ? target.matches("button, select") : key.startsWith("Arrow") && target.matches("input, select, .view");
  const distance = (section) => Math.abs(section.getBoundingClientRect().top);
  const section = target.closest("section") ?? [...inView].sort((a, b) => distance(a) - distance(b))[0];
  if (isOwn || event.ctrlKey || event.metaKey || event.altKey || !section?.keys?.[key]) return;
  event.preventDefault();
  section.keys[key]();
});`;
