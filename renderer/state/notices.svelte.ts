export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

interface Notice {
  text: string;
  tone: 'warning' | 'danger';
}

const MOST_SHOWN = 4;
let shown = $state.raw<Notice[]>([]);

/** Faults that belong to no field or panel. Each stays until it is dismissed. */
export const notices = {
  get all(): Notice[] {
    return shown;
  },
  add(text: string, tone: Notice['tone'] = 'danger'): void {
    shown = [...shown.filter((other) => other.text !== text), { text, tone }].slice(-MOST_SHOWN);
  },
  dismiss(text: string): void {
    shown = shown.filter((other) => other.text !== text);
  },
};

/** Does something that the user asked for, and shows why if it fails. */
export function attempt(action: () => unknown): void {
  new Promise((resolve) => resolve(action())).catch((error) => notices.add(messageOf(error)));
}
