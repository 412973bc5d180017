// Plays the frames on the canvas. Each is fetched when it is first due, and kept, so a slow preset gets up to speed on
// its second time round.

import type { Playback } from "../protocol.js";
import { byId } from "./dom.js";

const MOST_KEPT_BYTES = 400_000_000;

export function createScreen(report: (message: string) => void) {
  const canvas = byId<HTMLCanvasElement>("frame");
  const scrub = byId<HTMLInputElement>("scrub");
  const play = byId("play");
  const kept = new Map<number, ImageData>();
  let playback: Playback | undefined;
  let playing = !matchMedia("(prefers-reduced-motion: reduce)").matches;
  let fetching = false;
  let frame = 0;
  let due = 0;

  const request = async ({ version, width, height }: Playback, wanted: number) => {
    fetching = true;
    try {
      const response = await fetch(`frame/${version}/${wanted}`);
      if (!response.ok) throw new Error(await response.text());
      const pixels = new Uint8ClampedArray(await response.arrayBuffer());
      if (pixels.length > 0 && version === playback?.version) {
        if (kept.size * pixels.length > MOST_KEPT_BYTES) kept.clear();
        kept.set(wanted, new ImageData(pixels, width, height));
      }
    } catch (error) {
      // The connection tells when the server is gone.
      if (!(error instanceof TypeError)) report((error as Error).message);
      await new Promise((resolve) => setTimeout(resolve, 1000));
    }
    fetching = false;
  };

  const tick = (now: number) => {
    requestAnimationFrame(tick);
    if (!playback) return;
    const { version, frames, fps, width, height } = playback;
    const isShown = () => canvas.dataset.shows === `${version}/${frame}`;
    if (playing && isShown() && now >= due && kept.has((frame + 1) % frames)) {
      frame = (frame + 1) % frames;
      due = Math.max(due, now - 1000 / fps) + 1000 / fps;
    }
    const picture = kept.get(frame);
    if (picture && !isShown()) {
      Object.assign(canvas, { width, height }).getContext("2d")?.putImageData(picture, 0, 0);
      canvas.dataset.shows = `${version}/${frame}`;
      scrub.value = String(frame);
      byId("counter").textContent = `frame ${frame} of ${frames}`;
    }
    const wanted = [frame, ...(playing ? [(frame + 1) % frames, (frame + 2) % frames] : [])].find(
      (one) => !kept.has(one),
    );
    if (wanted !== undefined && !fetching) void request(playback, wanted);
  };

  const setPlaying = (value: boolean) => {
    playing = value;
    play.textContent = playing ? "Pause" : "Play";
  };
  setPlaying(playing);
  play.onclick = () => setPlaying(!playing);
  scrub.oninput = () => {
    setPlaying(false);
    frame = scrub.valueAsNumber;
  };
  requestAnimationFrame(tick);

  return {
    frame: () => frame,
    toggle: () => setPlaying(!playing),
    show(next: Playback | undefined): void {
      if (next?.version === playback?.version) return;
      playback = next;
      kept.clear();
      // Another document has no frames yet, and the last one's must not stand under its name.
      if (!next) canvas.getContext("2d")?.clearRect(0, 0, canvas.width, canvas.height);
      if (!next) return;
      frame = Math.min(frame, next.frames - 1);
      scrub.max = String(next.frames - 1);
      canvas.classList.toggle("classic", !next.smooth);
      byId("stage").style.setProperty("--aspect", String(next.output[0] / next.output[1]));
      byId("low-res").hidden = !next.isLowRes;
    },
  };
}
