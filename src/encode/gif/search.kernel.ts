// `bestMatch` of search.ts, with no branch that depends on the picture.

export function bestMatch(
  nodes: usize,
  queue: usize,
  starts: i32,
  errors: usize,
  wanted: usize,
  shown: usize,
  left: i32,
  allowance: i32,
  limit: i32,
): i32 {
  let best = 0;
  let bestScore = -0x40000000;
  for (let head = queue, tail = queue + 8 * starts; head < tail; head += 8) {
    const item = load<i32>(head);
    const before = load<i32>(head, 4);
    const at = item >> 12;
    const node = load<i32>(nodes + 4 * (item & 0xfff));
    const colour = select(node & 255, <i32>load<u16>(shown + 2 * at), node & 255);
    const error: i32 = load<u16>(errors + 2 * (((<i32>load<u8>(wanted + at)) << 9) | colour));
    const score = select(before + allowance - error, -0x40000000, error <= limit);
    best = select(item, best, score > bestScore);
    bestScore = max(score, bestScore);

    const sibling = (node >> 8) & 0xfff;
    store<i32>(tail, (at << 12) | sibling);
    store<i32>(tail, before, 4);
    tail += 8 * i32(sibling !== 0);
    const child = node >>> 20;
    store<i32>(tail, ((at + 1) << 12) | child);
    store<i32>(tail, score, 4);
    tail += 8 * (i32(child !== 0) & i32(error <= limit) & i32(at + 1 < left));
  }
  return best;
}
