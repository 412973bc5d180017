/** The form in which keys and named values are compared: case and American spelling do not matter. */
export function fold(name: string): string {
  return name.trim().toLowerCase().replace("color", "colour").replace("gray", "grey");
}

export function findName<Name extends string>(given: string, names: readonly Name[]): Name | undefined {
  const folded = fold(given);
  return names.find((name) => fold(name) === folded);
}

/** Insertions, deletions, substitutions and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(row[j - 1] + 1, rows[i - 1][j] + 1, rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
      }
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

/** " (did you mean …?)" where one of `names` is close to what was typed; otherwise nothing. */
export function suggestion(given: string, names: readonly string[]): string {
  const typed = fold(given.slice(0, 80));
  // In a short word, two changes make another word and not a slip.
  const most = (typed.length <= 4 ? 1 : Math.floor(typed.length / 3) + 1) + 0.5;
  let best = most;
  let found: string | undefined;
  for (const name of names) {
    const known = fold(name);
    const partial = Math.min(typed.length, known.length) >= 4 && (known.includes(typed) || typed.includes(known));
    const distance = Math.min(editDistance(typed, known), partial ? Math.min(2.25, most - 0.25) : Infinity);
    if (distance < best && distance < Math.max(2, known.length)) [best, found] = [distance, name];
  }
  return found === undefined ? "" : ` (did you mean "${found}"?)`;
}

/** The few of `names` that are most like what was typed. Those that contain it come first. */
export function nearestNames(given: string, names: readonly string[], count: number): string[] {
  const typed = fold(given.slice(0, 80));
  const distances = new Map(
    names.map((name) => [name, fold(name).includes(typed) ? 0 : editDistance(typed, fold(name))]),
  );
  return [...distances]
    .sort(([, a], [, b]) => a - b)
    .slice(0, count)
    .map(([name]) => name);
}
