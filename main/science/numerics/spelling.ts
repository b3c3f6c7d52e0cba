export function editDistance(first: string, second: string): number {
  let row = Array.from({ length: second.length + 1 }, (_, at) => at);
  for (let down = 0; down < first.length; down++) {
    const next = [down + 1];
    for (let at = 0; at < second.length; at++) {
      next.push(
        Math.min(next[at] + 1, row[at + 1] + 1, row[at] + Number(first[down] !== second[at])),
      );
    }
    row = next;
  }
  return row[second.length];
}

/** " Did you mean …?" with the known word that is nearest, or nothing if none is near. */
export function nearestHint(typed: string, known: readonly string[]): string {
  const word = typed.slice(0, 80).toLowerCase();
  const near = known
    .map((name) => ({ name, distance: editDistance(word, name.toLowerCase()) }))
    .filter(({ distance }) => distance <= Math.max(2, word.length / 3))
    .sort((a, b) => a.distance - b.distance)
    .at(0);
  return near ? ` Did you mean "${near.name}"?` : '';
}
