import { dirname } from 'node:path';
import type { Context } from 'hono';
import { z } from 'zod';
import { flagLayerSchema } from '../../formats/flag-layers/layers-file.ts';
import { UsageError } from '../../science/errors.ts';
import { allTasks } from '../../tasks/framework/catalogue.ts';
import { fieldsOf } from '../../tasks/framework/parameters.ts';
import { recentProjects } from '../project/recent.ts';
import { watchSchema } from '../watching/project-watches.ts';
import type { Workbench } from '../workbench.ts';
import { faultsOf } from './faults.ts';
import { listFolder } from './folders.ts';
import type { ProjectSnapshot, Routes, Watch, WatchStatus } from './types.ts';

type Handlers = {
  [Route in keyof Routes]: (
    context: Context,
  ) => Routes[Route]['answer'] | Promise<Routes[Route]['answer']>;
};

const text = z
  .string()
  .min(1)
  .regex(/^[^\0]*$/, 'expected text without a null character');
const paths = z.array(text).min(1);
const parameters = z.record(z.string(), z.unknown());
const layers = z.array(flagLayerSchema);
const place = z.object({ folder: text });
const runRequest = z.object({ task: text, parameters, overwrite: z.boolean().optional() });
const lineageRequest = z.object({ result: text, output: text, files: text.optional() });
const simulation = z.object({
  name: text,
  setUp: z.unknown(),
  extension: z.enum(['.uvh5', '.uvfits', '.uv']).optional(),
  savesGains: z.boolean().optional(),
  parameters: parameters.optional(),
});

function checked<T>(schema: z.ZodType<T>, value: unknown): T {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  throw new UsageError(`The request is malformed.\n${z.prettifyError(parsed.error)}`);
}

export async function bodyOf<T>({ req }: Context, schema: z.ZodType<T>): Promise<T> {
  const body: unknown = await req.json().catch(() => {
    throw new UsageError("Expected JSON as the request's body.");
  });
  return checked(schema, body);
}

const idOf = ({ req }: Context): number => checked(z.coerce.number().int(), req.param('id'));

const uploadOf = ({ req }: Context): string => checked(text, req.param('id'));

/** The routes that speak JSON. */
export function handlersOf(workbench: Workbench): Handlers {
  const folderOf = async (context: Context): Promise<string> =>
    workbench.current.resolve((await bodyOf(context, place)).folder);
  const after = async (opening: Promise<void>): Promise<ProjectSnapshot> => {
    await opening;
    return workbench.current.snapshot();
  };
  const setWatch = (pipeline: string, watch?: Watch): WatchStatus[] => {
    const { current } = workbench;
    current.watches.set(current.resolve(pipeline), watch);
    return current.watches.list();
  };
  return {
    'GET /api/project': () => workbench.current.snapshot(),
    'POST /api/project/create': async (context) => after(workbench.create(await folderOf(context))),
    'POST /api/project/open': async (context) => after(workbench.open(await folderOf(context))),
    'POST /api/project/demo': () => after(workbench.openDemo()),
    'GET /api/recent': recentProjects,
    'POST /api/files': async (context) => {
      const body = await bodyOf(context, z.object({ paths, name: text.optional() }));
      return workbench.current.link(body.paths, body.name);
    },
    'POST /api/imports': async (context) =>
      workbench.current.import((await bodyOf(context, z.object({ paths }))).paths),
    'POST /api/uploads': () => ({ id: workbench.current.uploads.begin() }),
    'PUT /api/uploads/:id': async (context) => {
      const { raw } = context.req;
      const path = checked(text, context.req.query('path'));
      const bytes = raw.body ?? new Blob([]).stream();
      await workbench.current.uploads.receive(uploadOf(context), path, bytes);
      return null;
    },
    'POST /api/uploads/:id/finish': (context) => workbench.current.finishUpload(uploadOf(context)),
    'DELETE /api/uploads/:id': (context) => {
      workbench.current.uploads.discard(uploadOf(context));
      return null;
    },
    'POST /api/files/:id/relink': async (context) => {
      const body = await bodyOf(context, z.object({ paths }));
      return workbench.current.relink(idOf(context), body.paths);
    },
    'DELETE /api/files/:id': (context) => {
      workbench.current.remove(idOf(context));
      return null;
    },
    'GET /api/flag-layers': () => workbench.current.project.flagLayers.all(),
    'PUT /api/flag-layers/:id': async (context) => {
      workbench.current.project.flagLayers.replace(idOf(context), await bodyOf(context, layers));
      return null;
    },
    'POST /api/flag-layers/file': async (context) => ({
      path: workbench.current.project.flagLayers.freeze(await bodyOf(context, layers)),
    }),
    'GET /api/tasks': async () =>
      (await allTasks()).map((task) => {
        const { name, summary, example } = task;
        return { name, summary, example, fields: fieldsOf(task) };
      }),
    'POST /api/faults': async (context) =>
      faultsOf(await bodyOf(context, runRequest), (path) => workbench.current.resolve(path)),
    'POST /api/command': async (context) =>
      workbench.current.runs.preview(await bodyOf(context, runRequest)),
    'POST /api/runs': async (context) =>
      workbench.current.runs.start(await bodyOf(context, runRequest)),
    'GET /api/runs/:id': (context) => workbench.current.runs.detail(idOf(context)),
    'POST /api/runs/:id/cancel': (context) => workbench.current.runs.cancel(idOf(context)),
    'POST /api/simulations': async (context) =>
      workbench.current.simulate(await bodyOf(context, simulation)),
    'POST /api/simulations/command': async (context) =>
      workbench.current.simulationCommand(await bodyOf(context, simulation)),
    'GET /api/runs/:id/lineage': (context) =>
      workbench.current.project.provenance.lineageOf(idOf(context)),
    'GET /api/stale': () => workbench.current.project.provenance.staleFiles(),
    'POST /api/pipelines': async (context) =>
      workbench.current.makePipeline(await bodyOf(context, lineageRequest)),
    'GET /api/watches': () => workbench.current.watches.list(),
    'POST /api/watches': async (context) => {
      const watch = await bodyOf(context, watchSchema);
      return setWatch(watch.pipeline, watch);
    },
    'POST /api/watches/stop': async (context) =>
      setWatch((await bodyOf(context, z.object({ pipeline: text }))).pipeline),
    'GET /api/state': () => workbench.current.project.savedState(),
    'PUT /api/state/:key': async (context) => {
      const value = await bodyOf(context, z.unknown());
      workbench.current.project.saveState(checked(text, context.req.param('key')), value);
      return null;
    },
    'GET /api/folders': ({ req }) => {
      const { current } = workbench;
      const path = checked(text, req.query('path') || dirname(current.project.folder));
      return listFolder(current.resolve(path));
    },
  };
}
