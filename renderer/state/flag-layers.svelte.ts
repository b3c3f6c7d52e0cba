import type { FlagLayer } from '../../main/science/flagging/layers.ts';
import type { ProjectFile } from '../../main/workbench/api/types.ts';
import { call } from './api.ts';
import { history } from './history.svelte.ts';
import { attempt } from './notices.svelte.ts';

type LayersById = Partial<Record<number, FlagLayer[]>>;

let held = $state.raw<LayersById>({});
let written = $state.raw<LayersById>({});
let writing = Promise.resolve();

/** Takes up the layers of a project that has just been opened. */
export function restoreLayers(layers: LayersById): void {
  held = written = layers;
}

export const layersOf = ({ id }: ProjectFile): FlagLayer[] => held[id] ?? [];

export const isEnabled = (layer: FlagLayer): boolean => layer.enabled !== false;

export const areLayersSaved = (): boolean => held === written;

/** Writes follow one another, so that older layers cannot land last. */
function store(id: number, layers: FlagLayer[]): void {
  const after = (held = { ...held, [id]: layers });
  const write = async (): Promise<void> => {
    await call('PUT /api/flag-layers/:id', { id, body: layers });
    if (held === after) written = after;
  };
  attempt(() => (writing = writing.then(write, write)));
}

/** @param name completes "Undo …" */
export function editLayers(file: ProjectFile, name: string, layers: FlagLayer[]): void {
  const before = layersOf(file);
  store(file.id, layers);
  history.record({ name, undo: () => store(file.id, before), redo: () => store(file.id, layers) });
}

export function addLayers(file: ProjectFile, ...layers: FlagLayer[]): void {
  const name = layers.length === 1 ? `flag “${layers[0].reason}”` : 'add flags';
  editLayers(file, name, [...layersOf(file), ...layers]);
}

export function removeLayer(file: ProjectFile, layer: FlagLayer): void {
  const others = layersOf(file).filter((other) => other !== layer);
  editLayers(file, `delete “${layer.reason}”`, others);
}

/** A dataset's active layers as a task's `flags`. */
export async function layerFiles(file: ProjectFile): Promise<string[] | undefined> {
  const body = layersOf(file).filter(isEnabled);
  if (body.length === 0) return undefined;
  return [(await call('POST /api/flag-layers/file', { body })).path];
}
