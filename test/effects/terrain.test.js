import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createCamera } from "../../src/effects/terrain/camera.js";
import { curveOf, DEFAULT_CURVE } from "../../src/effects/terrain/curves.js";
import { heightTable } from "../../src/effects/terrain/map.js";
import { createMesh, displace, relight } from "../../src/effects/terrain/mesh.js";
import { clipAndProject, scanConvex } from "../../src/effects/terrain/raster.js";
import { checkPreset } from "../../src/index.js";
import { ENCODINGS } from "../support/encodings.js";
import { differingPixels, longTest, makePng, play, refusal, rgbaFrames, sandbox, seeded } from "../support/index.js";

const WATER = [0, 5, 30, 31];
const LAMPS = { ambient: [90, 100, 110], sun: [250, 150, 50], toSun: [0.6, -0.8, 0] };
const grid = (at) => new Uint8Array(33 * 33).map((_, vertex) => at(vertex % 33, Math.floor(vertex / 33)));
const meshOf = (tileAt) =>
  createMesh({ heights: grid(() => 0), tiles: grid(tileAt) }, heightTable(DEFAULT_CURVE, 100), WATER);
const swell = (frame, more) => ({ waveAmp: 40, waveFreq: 16, centering: 0, phase: frame * 28, ...more });
const small = (params, more) => ({ effect: "terrain", width: 80, height: 50, frames: 1, ...more, params });

describe("waves", () => {
  test("the height table has both modes", () => {
    expect(DEFAULT_CURVE).toHaveLength(128);
    expect(DEFAULT_CURVE[0]).toBe(0);
    expect(DEFAULT_CURVE[127]).toBe(7760);
    expect(heightTable([0, -5, 9], 0)).toEqual([0, -5, -9]);
    expect(heightTable([0, -5, 9], 100)).toEqual([100, 95, 91]);
  });

  test.each([
    [19, 20, 4, 0, 40], // phase 25 * 16 + 4 * 28 = 512
    [19, 20, 4, 0.5, 20],
    [16, 16, 0, 0, 0],
    [20, 16, 0, 0, 28.284], // phase 256
    [0, 0, 128, 0, -40], // phase (512 * 16 + 3584) & 2047 = 1536
  ])("vertex (%i, %i) at frame %i with centering %f is displaced by %f", (x, z, frame, centering, expected) => {
    const mesh = meshOf(() => 0);
    displace(mesh, swell(frame, { centering }));
    expect(mesh.y[z * 33 + x] - 100).toBeCloseTo(expected, 3);
  });

  test("only corners of cells with four water corners move, whatever the tiles' top two bits", () => {
    const tiles = { "3,3": 0x40, "4,3": 0x85, "3,4": 0xde, "4,4": 31, "9,9": 0, "10,9": 0, "9,10": 0 };
    const mesh = meshOf((x, z) => tiles[`${x},${z}`] ?? 0x41);
    displace(mesh, swell(1));
    expect([...mesh.y.keys()].filter((vertex) => mesh.y[vertex] !== 100)).toEqual([102, 103, 135, 136]);
  });

  test("light is ambient plus the sun by the normal, clamped", () => {
    const mesh = meshOf(() => 1);
    relight(mesh, LAMPS);
    expect([...mesh.light.subarray(300, 303)]).toEqual([255, 220, 150]);
  });

  test("updating dirty cells equals recomputing everything", () => {
    const bytes = (item) => fc.array(item, { minLength: 1089, maxLength: 1089 }).map((list) => Uint8Array.from(list));
    const property = fc.property(bytes(fc.nat(255)), bytes(fc.constantFrom(0, 69, 1, 2)), (heights, tiles) => {
      const create = () => createMesh({ heights, tiles }, heightTable(DEFAULT_CURVE, 64), WATER);
      const [running, fresh] = [create(), create()];
      for (const frame of [0, 1, 2]) {
        displace(running, swell(frame));
        expect(running.dirty.includes(0)).toBe(frame > 0);
        relight(running, LAMPS);
      }
      displace(fresh, swell(2));
      relight(fresh, LAMPS);
      expect(running.normals).toEqual(fresh.normals);
      expect(running.light).toEqual(fresh.light);
    });
    fc.assert(property, seeded(15));
  });

  test("frame 2048 / waveSpeed equals frame 0, and those between do not", async () => {
    const { indices } = await play(small({ waveSpeed: 128 }, { frames: 17 }));
    expect(indices.map((frame) => frame.equals(indices[0]))).toEqual([true, ...Array(15).fill(false), true]);
  });

  test("a water level of 0 turns them off, with a warning", async () => {
    const { indices, warnings } = await play(small({ waterLevel: 0, waveAmp: 50 }, { frames: 5 }));
    expect(indices[4]).toEqual(indices[0]);
    expect(warnings).toEqual([expect.stringMatching(/waveAmp/)]);
  });

  test.each([
    ["fxwaveamp", "waveAmp"],
    ["FXWAVESPEED", "waveSpeed"],
    ["fxwavefreq", "waveFreq"],
  ])("%s takes effect on the next frame", async (command, key) => {
    const [plain, typed, set] = await Promise.all(
      [{}, { console: [{ frame: 2, command: `${command} 7` }] }, { [key]: 7 }].map((params) =>
        play(small(params, { frames: 4 })),
      ),
    );
    expect(typed.indices).toEqual([...plain.indices.slice(0, 3), set.indices[3]]);
    expect(typed.indices[3]).not.toEqual(plain.indices[3]);
  });
});

describe("the rasteriser", () => {
  const screen = { width: 24, height: 24, focal: 12 };
  const coverage = (polygons) => {
    const counts = new Uint8Array(24 * 24);
    const spans = { columns: new Int32Array(48) };
    for (const polygon of polygons) {
      scanConvex({ points: polygon.flat(), count: polygon.length }, screen, spans);
      const { top, end, columns } = spans;
      for (let y = top; y < end; y++) for (let x = columns[2 * y]; x < columns[2 * y + 1]; x++) counts[y * 24 + x]++;
    }
    return counts;
  };
  const projected = (corners) => {
    const outline = { points: [] };
    clipAndProject(corners.flat(), 0, 3, 6, { ...screen, centre: [screen.width / 2, screen.height / 2] }, outline);
    return Array.from({ length: outline.count }, (_, index) => outline.points.slice(2 * index, 2 * index + 2));
  };
  /** The triangles of a 7 by 7 lattice of points. */
  const mesh = (pointAt) =>
    [...Array(36).keys()].flatMap((cell) => {
      const corner = (across, down) => pointAt((cell % 6) + across, Math.floor(cell / 6) + down);
      return [
        [corner(0, 0), corner(1, 0), corner(0, 1)],
        [corner(1, 1), corner(0, 1), corner(1, 0)],
      ];
    });

  test("triangles that share edges cover each pixel exactly once, even with corners on pixel centres", () => {
    const jitter = fc.oneof(fc.constantFrom(-0.5, 0, 0.5), fc.double({ min: -0.9, max: 0.9, noNaN: true }));
    const property = fc.property(fc.array(jitter, { minLength: 98, maxLength: 98 }), (shifts) => {
      const triangles = mesh((x, y) => [x * 6 - 6 + shifts[2 * (y * 7 + x)], y * 6 - 6 + shifts[2 * (y * 7 + x) + 1]]);
      expect(new Set(coverage(triangles))).toEqual(new Set([1]));
    });
    fc.assert(property, seeded(200));
  });

  test("so do triangles cut by the near plane", () => {
    const tilt = fc.double({ min: -0.3, max: 0.3, noNaN: true });
    const property = fc.property(tilt, tilt, (slopeX, slopeY) => {
      const onPlane = (x, y) => [x, y, 10 + slopeX * x + slopeY * y];
      const triangles = mesh((x, y) => onPlane((x - 3.2) * 60, (y - 2.9) * 60));
      expect(new Set(coverage(triangles.map((corners) => projected(corners))))).toEqual(new Set([1]));
    });
    fc.assert(property, seeded(200));
  });

  test("the map is not mirrored", () => {
    const { right, down } = createCamera({ fov: 60 }, { position: [0, 0, 10], target: [0, 0, 0] }, 0, screen);
    expect(right[0]).toBe(1);
    expect(down[1]).toBe(1);
  });

  test.each([
    ["inside the island", [4096, -200, 4096], [0, -200, 0]],
    ["under the terrain", [4096, 3000, 5000], [4096, 0, 4096]],
    ["straight above", [4096, -5000, 4096], [4096, 0, 4096]],
    ["on the sea's surface", [4096, 64, 7000], [4096, 64, 4096]],
    ["at its own target", [4096, -500, 7000], [4096, -500, 7000]],
  ])("a camera %s draws a picture", async (_, position, target) => {
    expect(new Set((await play(small({ camera: { position, target } }))).indices[0]).size).toBeGreaterThan(10);
  });
});

describe("maps", () => {
  const flat = (side) => makePng(side, side, () => 0);

  test("the window picks its part of a larger map, and heights are bytes less their top bit", async () => {
    const hill = (x, z) => Math.max(0, 40 - 6 * Math.hypot(x - 14, z - 18)) | 0;
    const box = sandbox({
      "one.png": makePng(33, 33, hill),
      "big.png": makePng(60, 50, (x, z) => 128 + hill(x - 20, z - 5)),
    });
    const moved = await play(small({ heightmap: "big.png", window: { x: 20, y: 5 } }), box.root);
    expect(moved.rgb).toEqual((await play(small({ heightmap: "one.png" }), box.root)).rgb);
    expect(moved.warnings).toEqual([expect.stringMatching(/above 127/)]);
  });

  test("tiles choose textures, and land does not move", async () => {
    const box = sandbox({
      "h.png": flat(33),
      "t.png": makePng(33, 33, () => 9),
      "red.png": makePng(2, 2, () => [255, 0, 0]),
    });
    const { rgb } = await play(
      small({ heightmap: "h.png", tiles: "t.png", textures: { 9: "red.png" } }, { frames: 5 }),
      box.root,
    );
    const [red, green] = rgb[0].subarray((30 * 80 + 40) * 3);
    expect(red - green).toBeGreaterThan(150);
    expect(rgb[4]).toEqual(rgb[0]);
  });

  test.each([
    [{ wireframe: true }],
    [{ sun: { azimuth: 90 } }],
    [{ ambient: "black" }],
    [{ fog: { density: 6 } }],
    [{ camera: { fov: 30 } }],
  ])("%j changes the picture", async (params) =>
    expect(differingPixels((await play(small(params))).rgb[0], (await play(small({}))).rgb[0])).toBeGreaterThan(500),
  );

  test.each([
    [{ heightmap: "33.png", tiles: "40.png" }, /40\.png: .*40x40.*33x33.*same size/],
    [{ heightmap: "32.png" }, /32x32; it must be at least 33x33/],
    [{ heightmap: "red.png" }, /must be grey/],
    [{ heightmap: "40.png", window: { x: 8 } }, /at most \(7, 7\)/],
    [{ tiles: "33.png" }, /need a heightmap/],
    [{ worldIni: "w.ini", world: 3 }, /world_wave\[3\] is missing.*worlds 1, 2/],
    [{ worldIni: "w.ini", world: 2 }, /w\.ini:3: .*decimal comma/],
    [{ console: [{ frame: 0, command: "fxwaveamb 4" }] }, /unknown command "fxwaveamb" \(did you mean "fxwaveamp"/],
    [{ console: [{ frame: 0, command: "fxwaveamp" }] }, /takes one number/],
    [{ textures: { 64: "33.png" } }, /from 0 to 63/],
  ])("%j is refused with its cause", async (params, message) => {
    const box = sandbox({
      ...{ "32.png": flat(32), "33.png": flat(33), "40.png": flat(40), "red.png": makePng(33, 33, () => [9, 0, 0]) },
      "w.ini": "[world]\nworld_wave[1]=1,2,3\nworld_wave[2]=1,5,2,3\n",
    });
    expect((await refusal(small(params), box.root)).message).toMatch(message);
  });
});

test.each(ENCODINGS)(
  "WORLD.INI in %s: the last assignment in [world] wins, and the preset wins over it",
  async (_, encode) => {
    const ini =
      "; Café\n[World]\nworld_wave[1]=1,1,1\n WORLD_WAVE[1] = 40.5, 28 ,16 ; calm\n;world_wave[1]=2,2,2\n[other]\nworld_wave[1]=3,3,3\n";
    const { params } = await checkPreset(small({ worldIni: "w.ini", world: 1, waveFreq: 9 }), {
      cwd: sandbox({ "w.ini": encode(ini) }).root,
    });
    expect(params).toMatchObject({ waveAmp: 40.5, waveSpeed: 28, waveFreq: 9 });
  },
);

longTest("each island shape, the sun's disc and its glitter give a picture of their own", async () => {
  const low = { azimuth: 0, elevation: 6 };
  const looks = [
    ...["cone", "ridge", "hills", "atoll", "archipelago"].map((shape) => ({ island: { shape }, sun: low })),
    { sun: { ...low, size: 20 } },
    { sun: { ...low, glitter: 2 } },
  ];
  const frames = new Set();
  for (const params of looks)
    frames.add((await rgbaFrames({ effect: "terrain", width: 80, height: 50, params }, [0]))[0].toString("hex"));
  expect(frames.size).toBe(looks.length);
});

test("the game's height table rises in 128 steps from 0 to 7760", () => {
  const curve = curveOf({ heightTable: "redguard" });
  expect([curve.length, curve[0], curve[64], curve[127]]).toEqual([128, 0, 1120, 7760]);
  expect(curve).toEqual(curve.toSorted((a, b) => a - b));
});
