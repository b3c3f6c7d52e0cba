/** Told of something in a file that does not stop it from being read. */
export type Warn = (message: string) => void;

export const ignoreWarnings: Warn = () => undefined;
