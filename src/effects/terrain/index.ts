// Redguard's terrain waves. A sine moves the water vertices of a 33x33 mesh, which is lit at its vertices and drawn by a
// software rasteriser with a depth buffer, over a painted sky and sea.

import { displayPath } from "../../files/paths.js";
import { mod } from "../../maths/scalar.js";
import type { Vector } from "../../maths/vector.js";
import type { RenderContext } from "../../water/context.js";
import type { Cycle, Motion, Phase } from "../../water/motion.js";
import type { Effect } from "../effect.js";
import { createClouds, lightsOf, paintBackdrop } from "./atmosphere.js";
import { createCamera, framingFor } from "./camera.js";
import { inverseTable, terrainPalette, toIndices } from "./colours.js";
import { consoleTimeline, DEFAULT_WAVES, type Waves } from "./console.js";
import { curveOf } from "./curves.js";
import { FINE_SIDE, fineMesh } from "./fine-mesh.js";
import { bakeGround } from "./ground.js";
import { heightTable, openPatch } from "./map.js";
import { createMesh, displace, relight, WAVE_PERIOD, type WaveShape } from "./mesh.js";
import { PARAMS, type Params } from "./params.js";
import { paintGlitter, paintSun } from "./sunlight.js";
import { surfacePainter } from "./surface.js";
import { readWorldWaves } from "./world-ini.js";

export { PARAMS };

/** After `check`, the wave values are known. */
type Complete = Params & Waves;

const WAVES: Cycle<Waves> = {
  name: "the waves",
  key: "waveSpeed",
  period: WAVE_PERIOD,
  advance: ({ waveSpeed }, frames) => frames * waveSpeed,
};
const ORBIT: Cycle<Params> = {
  name: "the orbit",
  key: "orbit",
  period: 360,
  advance: ({ camera }, frames) => frames * camera.orbit,
};

/** A console command overrides the preset. As in the engine, a new speed applies to the whole frame count. */
function waveShapesOf(motion: Motion<Complete>, loop: number | undefined): (time: number) => WaveShape {
  const typedBefore = consoleTimeline(motion.params.console);
  const phases = new Map<number | undefined, Phase>([[undefined, motion.phase(WAVES)]]);
  return (time) => {
    const typed = typedBefore(mod(time, loop ?? Infinity));
    const { waveSpeed } = typed;
    const phase =
      phases.get(waveSpeed) ?? motion.phase({ ...WAVES, advance: (_, frames) => frames * (waveSpeed ?? 0) });
    phases.set(waveSpeed, phase);
    return { ...motion.at(time), ...typed, phase: phase(time) };
  };
}

async function openLand(params: Params, context: RenderContext) {
  const patch = await openPatch(params, context);
  const mesh = createMesh(patch, heightTable(curveOf(params), params.waterLevel), params.waterTiles);
  const seaLevel = Math.max(...mesh.base);
  return { patch, mesh, seaLevel, framing: framingFor(seaLevel, Math.min(...mesh.base)) };
}

export const effect: Effect<Complete> = {
  params: PARAMS,
  starterKeys: "island waveAmp waveSpeed waveFreq camera sun sky fog",
  mainControls: {
    waveAmp: "Wave amplitude",
    waveSpeed: "Wave speed",
    waveFreq: "Wave frequency",
    "camera.orbit": "Orbit",
  },
  cycles: ({ waterLevel }) => (waterLevel === 0 ? [ORBIT] : [WAVES, ORBIT]),

  check(params: Params, checker) {
    const { worldIni, world, waterLevel } = params;
    if (params.tiles && !params.heightmap) checker.reject("tiles", "tiles need a heightmap of the same size");
    if (world !== undefined && !worldIni) checker.reject("world", "a world needs worldIni, the file to read it from");
    if (waterLevel === 0 && (params.waveAmp || worldIni)) {
      checker.warn("waveAmp has no effect, because a waterLevel of 0 turns the waves off");
    }
    if (checker.seamless && params.console.length > 0) {
      checker.warn("console commands are undone at once where the loop restarts; use keyframes for a smooth loop");
    }
    const base = worldIni
      ? readWorldWaves(checker.readText(worldIni), world ?? 0, displayPath(worldIni))
      : DEFAULT_WAVES;
    const { waveAmp = base.waveAmp, waveSpeed = base.waveSpeed, waveFreq = base.waveFreq } = params;
    return { ...params, waveAmp, waveSpeed, waveFreq };
  },

  async derived(params, context) {
    const { position, target } = (await openLand(params, context)).framing;
    const rounded = ([x, y, z]: Vector): [number, number, number] => [Math.round(x), Math.round(y), Math.round(z)];
    return { camera: { position: rounded(position), target: rounded(target), ...params.camera } };
  },

  async create(motion, context) {
    const { params } = motion;
    const { patch, mesh, seaLevel, framing } = await openLand(params, context);
    const { pictures, design, smooth } = context;
    const ground = await bakeGround(pictures.cache, { patch, params, design, smooth }, pictures);
    const palette = context.smooth
      ? undefined
      : (context.palette ??
        terrainPalette(
          ground,
          params,
          motion.extremes().some(({ sun }) => sun.size + sun.glitter > 0),
        ));
    const inverse = palette && inverseTable(palette);
    const fineSurface = context.smooth ? fineMesh(mesh) : undefined;
    const environment = { clouds: createClouds(context.seed, context.smooth), sea: ground.openSea, seaLevel };
    const waveShapeAt = params.waterLevel === 0 ? undefined : waveShapesOf(motion, context.loop);
    const orbitAt = motion.phase(ORBIT);
    const pixels = context.width * context.height;
    const canvas = {
      smooth: context.smooth,
      lineWidth: context.smooth ? context.design.zoom : Math.max(1, context.design.zoom),
      rgba: new Uint8ClampedArray(pixels * 4),
      backdrop: new Uint8Array(pixels * 4),
      depth: new Float32Array(pixels),
    };
    const drawSurface = surfacePainter(fineSurface ? FINE_SIDE : mesh.side, ground, canvas);
    let last: { params: Params; orbited: number } | undefined;

    return {
      palette,
      draw(time, target) {
        const now = motion.at(time);
        const orbited = mod(orbitAt(time), ORBIT.period);
        const camera = createCamera(now.camera, framing, orbited, context);
        if (now.sun !== last?.params.sun) mesh.dirty.fill(1);
        if (now !== last?.params || orbited !== last.orbited) {
          paintBackdrop(camera, now, environment, canvas.backdrop);
          if (now.sun.size > 0) paintSun(camera, now, canvas.backdrop);
        }
        last = { params: now, orbited };
        const [waves, lights] = [waveShapeAt?.(time), lightsOf(now)];
        if (waves) displace(mesh, waves);
        relight(mesh, lights);
        const surface = fineSurface?.(waves, lights) ?? mesh;
        const turns = (waves?.phase ?? 0) / WAVE_PERIOD;
        drawSurface(surface, camera, now);
        if (now.sun.glitter > 0) paintGlitter(camera, now, surface, turns, ground.openSea !== undefined, canvas);
        if (inverse) toIndices(canvas.rgba, inverse, context, target);
        else target.set(canvas.rgba);
      },
    };
  },
};
