/** A camel-case name as a flag (with `-`) or as a YAML key (with `_`). */
export const spelt = (name: string, separator: '-' | '_'): string =>
  name.replace(/[A-Z]/g, (letter) => separator + letter.toLowerCase());

/** For comparing names in which case, spaces and hyphens do not matter. */
export const plainName = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, '');
