export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

const MOST_SHOWN = 4;
let messages = $state.raw<string[]>([]);

/** Faults that belong to no field or panel. Each stays until it is dismissed. */
export const notices = {
  get all(): string[] {
    return messages;
  },
  add(message: string): void {
    messages = [...messages.filter((other) => other !== message), message].slice(-MOST_SHOWN);
  },
  dismiss(message: string): void {
    messages = messages.filter((other) => other !== message);
  },
};

/** Does something that the user asked for, and shows why if it fails. */
export function attempt(action: () => unknown): void {
  new Promise((resolve) => resolve(action())).catch((error) => notices.add(messageOf(error)));
}
