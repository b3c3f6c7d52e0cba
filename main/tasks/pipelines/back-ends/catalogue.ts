import type { BackEnd } from '../back-end.ts';

/** By the name that `run --on` takes. */
export const BACK_ENDS: Partial<Record<string, () => Promise<BackEnd>>> = {
  slurm: async () => (await import('./slurm.ts')).slurm,
  makeflow: async () => (await import('./makeflow.ts')).makeflow,
};
