import type { FlagLayer } from '../../main/science/flagging/layers.ts';
import type { ProjectFile } from '../../main/workbench/api/types.ts';
import { Saved } from './saved.svelte.ts';

const saved = new Saved<Partial<Record<number, FlagLayer[]>>>('flag-layers', {});

export const layersOf = (file: ProjectFile): FlagLayer[] => saved.value[file.id] ?? [];
