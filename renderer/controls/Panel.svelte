<!-- @component A titled card that fills its place in a workspace's grid. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    title: string;
    detail?: string;
    busy?: boolean;
    /** Covers the content. */
    message?: string;
    actions?: Snippet;
    children: Snippet;
  }

  const { title, detail, busy = false, message, actions, children }: Props = $props();
</script>

<section aria-label={title} aria-busy={busy}>
  <header>
    <h2>{title}</h2>
    <span class="muted truncated" title={detail}>{detail}</span>
    {@render actions?.()}
  </header>
  <div>
    {@render children()}
    {#if message}<p role="status">{message}</p>{/if}
  </div>
</section>

<style>
  section {
    position: relative;
    display: flex;
    flex-direction: column;
    min-width: 0;
    min-height: 0;
    overflow: hidden;
    border: 1px solid var(--rule);
    border-radius: 8px;
    background: var(--surface);
  }

  /* It appears only if the wait is long enough to notice. */
  section[aria-busy='true']::before {
    content: '';
    position: absolute;
    inset: 0 0 auto;
    height: 2px;
    background: var(--accent);
    animation: appear 0s 300ms backwards;
  }

  @keyframes appear {
    from {
      opacity: 0;
    }
  }

  header {
    display: flex;
    flex: none;
    align-items: center;
    gap: 4px;
    height: 34px;
    padding: 0 5px 0 12px;
    font-size: 12px;
    white-space: nowrap;
  }

  span {
    flex: 1;
    margin-left: 4px;
  }

  div {
    position: relative;
    flex: 1;
    min-height: 0;
    overflow: hidden auto;
  }

  p {
    position: absolute;
    inset: 0;
    display: grid;
    place-content: center;
    padding: 0 12% 20px;
    background: var(--surface);
    color: var(--muted);
    text-align: center;
    white-space: pre-line;
    overflow-wrap: anywhere;
  }
</style>
