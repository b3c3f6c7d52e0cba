import { lastName } from '../../state/products.ts';
import { project } from '../../state/project.svelte.ts';

/** Names under `products/` that nothing has had, whatever groups are added to them. */
export function freeOutputs(): { output: string; std: string } {
  const paths = [
    ...project.files.flatMap((file) => file.paths),
    ...project.runs.flatMap((run) => run.outputs),
  ];
  const taken = new Set(paths.map((path) => lastName(path).split('.')[0]));
  for (let count = 1; ; count++) {
    const stem = count > 1 ? `lst-${count}` : 'lst';
    if (!taken.has(stem))
      return { output: `products/${stem}.uvh5`, std: `products/${stem}.std.uvh5` };
  }
}
