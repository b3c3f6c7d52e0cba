import type { Run, RunDetail } from '../../../main/workbench/api/types.ts';
import { call } from '../../state/api.ts';
import { attempt } from '../../state/notices.svelte.ts';

/** A finished run's result and log. Call it while setting up a component. */
export function detailOf(run: () => Run | undefined): { readonly value: RunDetail | undefined } {
  const id = $derived(run()?.id);
  let loaded = $state.raw<RunDetail>();
  $effect(() => {
    const wanted = id;
    if (wanted === undefined) return;
    attempt(async () => {
      const detail = await call('GET /api/runs/:id', { id: wanted });
      if (wanted === id) loaded = detail;
    });
  });
  return {
    get value() {
      return loaded?.id === id ? loaded : undefined;
    },
  };
}
