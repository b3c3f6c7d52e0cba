/**
 * Works through `items` with up to `laneCount` under way at once. A lane does one item at a time,
 * so buffers indexed by lane can be reused. The first failure stops new items from starting, and is
 * thrown once the others have ended.
 */
export async function inLanes<Item>(
  laneCount: number,
  items: Iterable<Item>,
  work: (item: Item, lane: number) => Promise<void>,
): Promise<void> {
  const iterator = items[Symbol.iterator]();
  const failures: unknown[] = [];
  async function runLane(lane: number): Promise<void> {
    try {
      while (failures.length === 0) {
        const next = iterator.next();
        if (next.done) return;
        await work(next.value, lane);
      }
    } catch (error) {
      failures.push(error);
    }
  }
  await Promise.all(Array.from({ length: laneCount }, (_, lane) => runLane(lane)));
  if (failures.length > 0) throw failures[0];
}
