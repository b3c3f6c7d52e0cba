import { statSync } from 'node:fs';

/** Weights are in rows of visibilities. A larger header is as quick to read as to copy. */
const HEAVIEST = 5000;
/** A worker's share of a night's products fits. */
const CAPACITY = 100_000;
const LIGHTEST = 5;

let answers: Map<string, { answer: unknown; weight: number }> | undefined;
let held = 0;

/** For a process that opens the same small files over and over, which takes longer than reading their data. */
export function rememberHeaders(): void {
  answers ??= new Map();
}

/** A copy of what `read` gave for this question of this very file, if headers are being remembered. */
export function remembered<Answer>(
  path: string,
  question: string,
  read: () => Answer,
  weightOf: (answer: Answer) => number = () => LIGHTEST,
): Answer {
  if (!answers) return read();
  const { dev, ino, size, mtimeMs, ctimeMs } = statSync(path);
  const key = [question, dev, ino, size, mtimeMs, ctimeMs, path].join();
  const answer = answers.has(key) ? (answers.get(key)?.answer as Answer) : read();
  const weight = weightOf(answer);
  if (weight > HEAVIEST) return answer;
  if (!answers.delete(key)) held += weight;
  answers.set(key, { answer, weight });
  for (const [oldest, forgotten] of answers) {
    if (held <= CAPACITY) break;
    answers.delete(oldest);
    held -= forgotten.weight;
  }
  return structuredClone(answer);
}
