import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { z } from 'zod';

const launchRequest = z.object({
  /** Projects or data files, absolute. */
  paths: z.array(z.string()),
  threads: z.number().int().positive().optional(),
  memoryBytes: z.number().positive().optional(),
});

/** What the desktop application is started with. */
export type LaunchRequest = z.output<typeof launchRequest>;

const FLAG = '--fringeworks-launch=';

/** The command line passes its request as one word, which Chromium leaves alone. */
export const launchArgument = (request: LaunchRequest): string => FLAG + JSON.stringify(request);

/** @param words from our own command line, or the paths that a file manager gives */
export function parseLaunch(words: string[], folder: string): LaunchRequest {
  const ours = words.find((word) => word.startsWith(FLAG));
  if (ours) return launchRequest.parse(JSON.parse(ours.slice(FLAG.length)));
  const paths = words
    .filter((word) => !word.startsWith('-'))
    .map((word) => (word.startsWith('file://') ? fileURLToPath(word) : resolve(folder, word)));
  return { paths };
}
