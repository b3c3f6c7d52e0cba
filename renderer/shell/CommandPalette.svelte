<script lang="ts">
  import { tick } from 'svelte';
  import Dialog from '../controls/Dialog.svelte';
  import { allCommands, type Command, commandPalette, describeKeys } from './commands.svelte.ts';

  let query = $state('');
  let active = $state(0);

  const matches = $derived.by(() => {
    const words = query.toLowerCase().split(/\s+/);
    return allCommands().filter(({ title }) =>
      words.every((word) => title.toLowerCase().includes(word)),
    );
  });

  async function run(command: Command): Promise<void> {
    commandPalette.isOpen = false;
    await tick();
    command.run();
  }

  function onkeydown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: matches.length - 1 }[event.key];
    if (matches.length === 0 || (step === undefined && event.key !== 'Enter')) return;
    event.preventDefault();
    if (step === undefined) return void run(matches[active]);
    active = (active + step) % matches.length;
    document.getElementById(`command-${active}`)?.scrollIntoView({ block: 'nearest' });
  }
</script>

<Dialog title="Commands" onclose={() => (commandPalette.isOpen = false)}>
  <input
    type="text"
    role="combobox"
    aria-label="Find a command"
    aria-expanded="true"
    aria-controls="commands"
    aria-activedescendant={matches.length > 0 ? `command-${active}` : undefined}
    placeholder="Type a command or a dataset's name"
    bind:value={query}
    oninput={() => (active = 0)}
    {onkeydown}
  />
  <div id="commands" role="listbox" aria-label="Commands">
    {#each matches as command, index (index)}
      <button
        id="command-{index}"
        class="choice"
        role="option"
        tabindex="-1"
        aria-selected={index === active}
        onclick={() => run(command)}
      >
        <span class="truncated">{command.title}</span>
        {#if command.keys}<kbd class="muted">{describeKeys(command.keys)}</kbd>{/if}
      </button>
    {/each}
  </div>
  {#if matches.length === 0}<p class="muted">No command matches.</p>{/if}
</Dialog>

<style>
  input[type='text'] {
    height: 36px;
  }

  div {
    max-height: 56vh;
    overflow-y: auto;
  }

  kbd {
    margin-left: auto;
  }
</style>
