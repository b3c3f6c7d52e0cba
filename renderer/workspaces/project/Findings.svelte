<!-- @component What the check on import found. A repair writes a new file beside the products. -->
<script lang="ts">
  import type { ProjectFile } from '../../../main/workbench/api/types.ts';
  import Badge, { type Tone } from '../../controls/Badge.svelte';
  import Button from '../../controls/Button.svelte';
  import Section from '../../controls/Section.svelte';
  import { call } from '../../state/api.ts';
  import { attempt } from '../../state/notices.svelte.ts';
  import { freeProduct, stemOf } from '../../state/products.ts';
  import { holdsVisibilities } from '../../state/project.svelte.ts';

  const { file }: { file: ProjectFile } = $props();

  const TONES: Record<string, Tone> = { error: 'danger', warning: 'warning', note: 'muted' };

  function mend(code: string, xOrientation?: string): void {
    const output = freeProduct(`${stemOf(file)}-repaired`, '.uvh5');
    const parameters = { inputs: file.paths, repair: [code], output, xOrientation };
    attempt(() => call('POST /api/runs', { body: { task: 'check', parameters } }));
  }
</script>

{#if file.findings.length > 0}
  <Section title="Checks">
    {#each file.findings as { code, severity, message, cause, repair }, index (index)}
      {@const asks = code === 'unknown-feed-orientation' && !repair}
      <article>
        <p><Badge text={severity} tone={TONES[severity]} /> {message}</p>

        <p class="muted">
          {asks
            ? 'Which way does it point? The answer is recorded in a copy.'
            : [cause, repair].join(' ')}
        </p>
        {#if holdsVisibilities(file) && file.state !== 'missing'}
          {#if repair}
            <Button label="Repair in a copy" onclick={() => mend(code)} />
          {:else if asks}
            <div class="cluster">
              <Button label="x points east" onclick={() => mend(code, 'east')} />
              <Button label="x points north" onclick={() => mend(code, 'north')} />
            </div>
          {/if}
        {/if}
      </article>
    {/each}
  </Section>
{/if}

<style>
  article {
    display: grid;
    justify-items: start;
    gap: 5px;
    margin-bottom: 8px;
    font-size: 12px;
    overflow-wrap: anywhere;
  }
</style>
