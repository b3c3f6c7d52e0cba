import { on } from 'svelte/events';
import { project } from '../../state/project.svelte.ts';

/**
 * An answer that is asked for again, one request at a time, whenever the project changes or the
 * window regains the focus. Call it while a component is being set up.
 */
export function following<Key, Answer>(
  keyOf: () => Key,
  ask: (key: Key) => Promise<Answer>,
): { readonly value: Answer | undefined } {
  const key = $derived(keyOf());
  let answer = $state.raw<{ key: Key; value: Answer }>();
  let queue = Promise.resolve();
  let turn = 0;

  function refresh(asked: Key): void {
    const own = ++turn;
    queue = queue
      .then(async () => {
        if (own === turn) answer = { key: asked, value: await ask(asked) };
      })
      .catch(() => (answer = undefined));
  }

  $effect(() => {
    if (project.files.length > 0) refresh(key);
    return on(window, 'focus', () => refresh(key));
  });
  return {
    get value() {
      return answer?.key === key ? answer?.value : undefined;
    },
  };
}
