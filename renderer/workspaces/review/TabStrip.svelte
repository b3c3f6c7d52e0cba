<script lang="ts" module>
  /** Each tab draws its own strip, so the keyboard's place is handed from one to the next. */
  let wantsFocus = false;
</script>

<script lang="ts">
  import BookmarkPlus from '@lucide/svelte/icons/bookmark-plus';
  import Check from '@lucide/svelte/icons/check';
  import Button from '../../controls/Button.svelte';
  import { offerCommands } from '../../shell/commands.svelte.ts';
  import type { Focus } from '../../state/focus.svelte.ts';
  import { isViewSaved, saveView } from './notes/saved-views.ts';
  import { currentTab, goToTab, tabs } from './tabs.ts';

  const { focus }: { focus: Focus } = $props();

  const current = $derived(currentTab());
  const isSaved = $derived(isViewSaved(focus));

  function choose(name: string): void {
    wantsFocus = name !== current.name;
    goToTab(name);
  }

  function onkeydown({ key }: KeyboardEvent): void {
    const step = Number(key === 'ArrowRight') - Number(key === 'ArrowLeft');
    choose(tabs[(tabs.indexOf(current) + step + tabs.length) % tabs.length].name);
  }

  function takeFocus(strip: HTMLElement): void {
    if (wantsFocus) strip.querySelector<HTMLElement>('[aria-selected=true]')?.focus();
    wantsFocus = false;
  }

  offerCommands(() => [{ title: 'Save this view', run: () => saveView(focus) }]);
</script>

<div class="strip">
  <div role="tablist" aria-label="Pictures" {@attach takeFocus}>
    {#each tabs as { name, title } (name)}
      {@const isCurrent = name === current.name}
      <button
        role="tab"
        aria-selected={isCurrent}
        tabindex={isCurrent ? 0 : -1}
        onclick={() => choose(name)}
        {onkeydown}
      >
        {title}
      </button>
    {/each}
  </div>
  {#if current.name !== 'notes'}
    <Button
      label={isSaved ? 'This view is saved under Notes' : 'Save this view'}
      icon={isSaved ? Check : BookmarkPlus}
      look="icon"
      onclick={() => saveView(focus)}
    />
  {/if}
</div>

<style>
  .strip {
    display: flex;
    align-items: center;
    min-width: 0;
    height: 30px;
    margin: -4px 0 -2px;
  }

  [role='tablist'] {
    display: flex;
    flex: 1;
    overflow-x: auto;
    scrollbar-width: none;
  }

  button {
    padding: 0 9px;
    border-bottom: 2px solid transparent;
    color: var(--muted);
    font-size: 12.5px;
    font-weight: 500;
    line-height: 26px;
    white-space: nowrap;

    &:hover {
      color: var(--text);
    }

    &[aria-selected='true'] {
      border-color: var(--accent);
      color: var(--accent);
    }
  }
</style>
