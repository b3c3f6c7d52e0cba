import { UsageError } from '../../science/errors.ts';
import { loadTask } from '../../tasks/framework/catalogue.ts';
import { views } from '../views/view.ts';
import { checkpointOf, type Outcome, outcomeOf, type PoolRequest } from './messages.ts';

async function perform({ work, cancelFlag }: PoolRequest): Promise<unknown> {
  const context = { checkpoint: checkpointOf(cancelFlag) };
  context.checkpoint();
  if ('task' in work) {
    const block = (await loadTask(work.task)).blocks?.[work.block];
    if (!block) throw new Error(`The task ${work.task} has no block "${work.block}".`);
    return block(work.input as never, context);
  }
  const view = await views.load(work.view);
  if (!view) throw new UsageError(`There is no view "${work.view}".`);
  const parsed = view.parameters.safeParse(work.input);
  if (parsed.success) return view.compute(parsed.data, context);
  const faults = parsed.error.issues.map(({ path, message }) => `${path.join('.')}: ${message}`);
  throw new UsageError(faults.join('\n'));
}

export default function answer(request: PoolRequest): Promise<Outcome> {
  return outcomeOf(() => perform(request));
}
