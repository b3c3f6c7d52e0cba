import type { z } from 'zod';
import { moduleFolder } from '../../tasks/framework/modules.ts';
import type { Cancellable } from '../../tasks/framework/task.ts';
// A worker listens from its start, before it is asked for any view.
import './subjects/published-rows.ts';

/**
 * The numbers behind a picture, computed on the worker pool ahead of any batch work. Each is the
 * default export of `views/<name>.view.ts`.
 */
export interface View<Schema extends z.ZodType = z.ZodType, Result = unknown> {
  parameters: Schema;
  compute(parameters: z.output<Schema>, request: Cancellable): Result | Promise<Result>;
}

export function defineView<Schema extends z.ZodType, Result>(
  view: View<Schema, Result>,
): View<Schema, Result> {
  return view;
}

export const views = moduleFolder<View>('workbench/views', 'view');
