// The minimum cut of a grid with eight neighbours, by Boykov and Kolmogorov's method. A search tree grows from the
// source and another from the sink. Where they meet, flow is pushed, and the nodes that this cuts off find new parents.

export const NEIGHBOURS = 8;

/** The steps to a node's neighbours. The way back from number n is number `n ^ 1`. */
export function stepsFor(width: number): Int32Array {
  return Int32Array.of(1, -1, width, -width, width + 1, -width - 1, width - 1, 1 - width);
}

const FREE = 0;
const SOURCE = 1;
const SINK = 2;
/** Special values of a node's parent. The values 0 to 7 name one of its neighbours. */
const TERMINAL = 8;
const ORPHAN = 9;

/**
 * Returns 1 for each node on the source's side. `pulls` is the capacity from the source, or if negative that to the
 * sink, and `edges` has a capacity for each node and neighbour. Both are used up. The outermost nodes must have none.
 */
export function minimumCut(pulls: Int32Array, edges: Int32Array, width: number): Uint8Array {
  const count = pulls.length;
  const steps = stepsFor(width);
  const tree = new Uint8Array(count);
  const parent = new Uint8Array(count).fill(TERMINAL);
  /** The distance to the terminal, and the round in which that was last found. */
  const depth = new Int32Array(count).fill(1);
  const checked = new Int32Array(count);
  const active = new Int32Array(count + 1);
  const isActive = new Uint8Array(count);
  const orphans: number[] = [];
  let head = 0;
  let tail = 0;
  let round = 0;

  const activate = (node: number) => {
    if (isActive[node]) return;
    isActive[node] = 1;
    active[tail] = node;
    tail = tail === count ? 0 : tail + 1;
  };
  const orphan = (node: number) => {
    parent[node] = ORPHAN;
    orphans.push(node);
  };
  /** The edge by which a tree's flow passes between a node and its parent, which lies in `direction`. */
  const edgeToParent = (node: number, direction: number, side: number) =>
    side === SINK ? NEIGHBOURS * node + direction : NEIGHBOURS * (node + steps[direction]) + (direction ^ 1);

  const narrowest = (start: number, side: number) => {
    let least = 0x3fffffff;
    let node = start;
    for (; parent[node] !== TERMINAL; node += steps[parent[node]])
      least = Math.min(least, edges[edgeToParent(node, parent[node], side)]);
    return Math.min(least, Math.abs(pulls[node]));
  };

  const push = (start: number, side: number, flow: number) => {
    let node = start;
    while (parent[node] !== TERMINAL) {
      const direction = parent[node];
      const edge = edgeToParent(node, direction, side);
      edges[edge] -= flow;
      edges[edgeToParent(node, direction, side ^ 3)] += flow;
      if (edges[edge] === 0) orphan(node);
      node += steps[direction];
    }
    pulls[node] += side === SOURCE ? -flow : flow;
    if (pulls[node] === 0) orphan(node);
  };

  /** A node's distance to its terminal, or 0 if it hangs from an orphan. */
  const depthOf = (start: number) => {
    let length = 0;
    let node = start;
    for (; checked[node] !== round && parent[node] < TERMINAL; node += steps[parent[node]]) length++;
    if (parent[node] === ORPHAN) return 0;
    if (checked[node] !== round) depth[node] = 1;
    checked[node] = round;
    length += depth[node];
    for (let on = start, left = length; on !== node; on += steps[parent[on]], left--) {
      checked[on] = round;
      depth[on] = left;
    }
    return length;
  };

  const adopt = (node: number) => {
    const side = tree[node];
    let best = 0x3fffffff;
    let bestDirection = ORPHAN;
    for (let direction = 0; direction < NEIGHBOURS; direction++) {
      if (tree[node + steps[direction]] !== side || edges[edgeToParent(node, direction, side)] === 0) continue;
      const length = depthOf(node + steps[direction]);
      if (length === 0 || length >= best) continue;
      best = length;
      bestDirection = direction;
    }
    parent[node] = bestDirection;
    if (bestDirection !== ORPHAN) {
      checked[node] = round;
      depth[node] = best + 1;
      return;
    }
    tree[node] = FREE;
    for (let direction = 0; direction < NEIGHBOURS; direction++) {
      const other = node + steps[direction];
      if (tree[other] !== side) continue;
      if (edges[edgeToParent(node, direction, side)] > 0) activate(other);
      if (parent[other] === (direction ^ 1)) orphan(other);
    }
  };

  /**
   * Adds a node's free neighbours to its tree. If it meets the other tree, it pushes flow along that path and returns
   * true.
   */
  const grow = (node: number) => {
    const side = tree[node];
    for (let direction = 0; direction < NEIGHBOURS; direction++) {
      const other = node + steps[direction];
      if (tree[other] === side) continue;
      const edge = edgeToParent(other, direction ^ 1, side);
      if (edges[edge] === 0) continue;
      if (tree[other] === FREE) {
        tree[other] = side;
        parent[other] = direction ^ 1;
        checked[other] = checked[node];
        depth[other] = depth[node] + 1;
        activate(other);
        continue;
      }
      const flow = Math.min(edges[edge], narrowest(node, side), narrowest(other, side ^ 3));
      edges[edge] -= flow;
      edges[edgeToParent(other, direction ^ 1, side ^ 3)] += flow;
      push(node, side, flow);
      push(other, side ^ 3, flow);
      return true;
    }
    return false;
  };

  for (let node = 0; node < count; node++) {
    if (pulls[node] === 0) continue;
    tree[node] = pulls[node] > 0 ? SOURCE : SINK;
    activate(node);
  }
  while (head !== tail) {
    const node = active[head];
    while (tree[node] !== FREE && grow(node)) {
      round++;
      for (let next = 0; next < orphans.length; next++) adopt(orphans[next]);
      orphans.length = 0;
    }
    head = head === count ? 0 : head + 1;
    isActive[node] = 0;
  }
  return tree.map((side) => Number(side === SOURCE));
}
