import type { Chains, Trace } from '../../../../main/workbench/views/fit-samples.view.ts';

/** The first kept row after the warm-up. */
export const firstDraw = ({ warmup, stride }: Chains): number => Math.ceil(warmup / stride);

/** Every chain's draws, end to end. */
export const drawsOf = (chains: Chains, trace: Trace): number[] =>
  trace.chains.flatMap((chain) => [...chain.subarray(firstDraw(chains))]);

/** Whether the rows are in the order of a chain, and not independent draws. */
export const isMarkov = (chains: Chains): boolean => chains.sampler === 'nuts';
