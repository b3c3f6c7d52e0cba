import { attempt } from './notices.svelte.ts';

export interface Edit {
  /** Completes "Undo …". */
  name: string;
  undo(): unknown;
  redo(): unknown;
}

const LONGEST = 200;

class History {
  done = $state.raw<Edit[]>([]);
  undone = $state.raw<Edit[]>([]);

  /** Notes an edit that has been made. */
  record(edit: Edit): void {
    this.done = [edit, ...this.done].slice(0, LONGEST);
    this.undone = [];
  }

  undo = (): void => {
    const [edit, ...earlier] = this.done;
    if (!edit) return;
    [this.done, this.undone] = [earlier, [edit, ...this.undone]];
    attempt(edit.undo);
  };

  redo = (): void => {
    const [edit, ...later] = this.undone;
    if (!edit) return;
    [this.done, this.undone] = [[edit, ...this.done], later];
    attempt(edit.redo);
  };

  clear(): void {
    [this.done, this.undone] = [[], []];
  }
}

export const history = new History();
