// node scripts/coastlines.ts FOLDER, where FOLDER is the unpacked npm package world-atlas 2.0.2.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** In TopoJSON, each point of an arc is a whole number of steps from the one before. */
interface Topology {
  arcs: number[][][];
  transform: { scale: number[]; translate: number[] };
}

const source = join(process.argv[2], 'land-110m.json');
const { arcs, transform } = JSON.parse(readFileSync(source, 'utf8')) as Topology;
const lines = arcs.map((arc) => {
  const steps = [0, 0];
  return arc.flatMap((point) =>
    point.map((step, axis) => {
      steps[axis] += step;
      return Number((steps[axis] * transform.scale[axis] + transform.translate[axis]).toFixed(1));
    }),
  );
});
const asset = join(import.meta.dirname, '..', 'assets', 'earth', 'coastlines.json');
writeFileSync(asset, `${JSON.stringify(lines)}\n`);
