import { byBrightness, PALETTE_SIZE, type Palette, type Rgb, whole } from "./colour.js";
import { gifenc } from "./gifenc.js";
import { type Sample, withoutRepeats } from "./histogram.js";
import { nearestIn } from "./nearest.js";

const SEED_PIXELS = 4096;
/** The share of the free entries that gifenc places. Its coarse bins cannot see smooth gradients; splitting does. */
const SEED_SHARE = 1 / 4;
const SETTLING_ROUNDS = 2;

/** gifenc's pairwise clustering finds the distinct hues. It takes pixels, so samples are drawn by weight. */
function seedColours(samples: readonly Sample[], count: number): Rgb[] {
  const total = samples.reduce((sum, { weight }) => sum + weight, 0);
  const pixels = new Uint8Array(SEED_PIXELS * 4).fill(255);
  let drawn = 0;
  let reached = 0;
  for (const { red, green, blue, weight } of samples) {
    reached += weight;
    for (; drawn < SEED_PIXELS && (drawn + 0.5) * total < reached * SEED_PIXELS; drawn++) {
      pixels[drawn * 4] = red;
      pixels[drawn * 4 + 1] = green;
      pixels[drawn * 4 + 2] = blue;
    }
  }
  return gifenc.quantize(pixels, count, { format: "rgb444" }).map(([red, green, blue]) => [red, green, blue]);
}

function gather(samples: readonly Sample[], palette: Palette): Sample[][] {
  const nearest = nearestIn(palette);
  const groups = palette.map((): Sample[] => []);
  for (const item of samples) groups[nearest(item.red, item.green, item.blue)].push(item);
  return groups;
}

function centreOf(members: readonly Sample[]): Rgb {
  let red = 0;
  let green = 0;
  let blue = 0;
  let weight = 0;
  for (const item of members) {
    red += item.red * item.weight;
    green += item.green * item.weight;
    blue += item.blue * item.weight;
    weight += item.weight;
  }
  return [red / weight, green / weight, blue / weight];
}

interface Cluster {
  readonly members: readonly Sample[];
  readonly centre: Rgb;
  readonly error: number;
  /** The member that adds most to the error. */
  readonly worst: Sample;
}

function clusterOf(members: readonly Sample[]): Cluster {
  const centre = centreOf(members);
  let error = 0;
  let most = -1;
  let worst = members[0];
  for (const item of members) {
    const red = item.red - centre[0];
    const green = item.green - centre[1];
    const blue = item.blue - centre[2];
    const weightedSquare = item.weight * (red * red + green * green + blue * blue);
    error += weightedSquare;
    if (weightedSquare > most) {
      most = weightedSquare;
      worst = item;
    }
  }
  return { members, centre, error, worst };
}

/** Splits by the plane through the centre that faces the worst member. */
function split({ members, centre, worst }: Cluster): Sample[][] {
  const halves: Sample[][] = [[], []];
  for (const item of members) {
    const side =
      (item.red - centre[0]) * (worst.red - centre[0]) +
      (item.green - centre[1]) * (worst.green - centre[1]) +
      (item.blue - centre[2]) * (worst.blue - centre[2]);
    halves[side > 0 ? 1 : 0].push(item);
  }
  return halves;
}

function splitUntil(clusters: Cluster[], count: number): Rgb[] {
  while (clusters.length < count) {
    const widest = clusters.reduce((best, cluster, index) => (cluster.error > clusters[best].error ? index : best), 0);
    const halves = split(clusters[widest]);
    if (clusters[widest].error < 1e-12 || halves.some((half) => half.length === 0)) break;
    clusters.splice(widest, 1, ...halves.map(clusterOf));
  }
  return clusters.map(({ centre }) => whole(centre));
}

/** A palette of at most `count` colours for the samples. It includes `kept`, whose colours stay exact. */
export function quantise(samples: readonly Sample[], count = PALETTE_SIZE, kept: Palette = []): Rgb[] {
  const free = count - kept.length;
  const wanted = samples.filter(({ weight }) => weight > 0);
  if (free <= 0 || wanted.length === 0) return [...kept];
  const seeds = seedColours(wanted, Math.ceil(free * SEED_SHARE));
  const groups = gather(wanted, seeds).filter((members) => members.length > 0);
  let fitted = splitUntil(groups.map(clusterOf), free);
  for (let round = 0; round < SETTLING_ROUNDS; round++) {
    fitted = gather(wanted, [...kept, ...fitted])
      .slice(kept.length)
      .filter((members) => members.length > 0)
      .map((members) => whole(centreOf(members)));
  }
  return byBrightness(withoutRepeats([...kept, ...fitted]));
}
