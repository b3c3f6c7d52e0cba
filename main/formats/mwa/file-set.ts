import { readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../science/errors.ts';
import { type FileProbe, onFile, probeFile } from '../files/access.ts';
import { peekHeader } from '../fits/file.ts';

type Role = 'correlator' | 'metafits' | 'flags';

interface Member {
  path: string;
  role: Role;
  observationId: number;
}

/** The files of one observation. */
export interface FileSet {
  metafits: string;
  correlator: string[];
  flags: string[];
}

/** The names that the MWA's archive gives, after the observation's id. */
const ARCHIVE_NAME =
  /(gpubox\d+(_\d+)?\.fits|_ch\d+_\d+\.fits|\.metafits|_metafits_ppds\.fits|\.mwaf)$/i;

export function identify(probe: FileProbe): Member | undefined {
  const header = peekHeader(probe);
  const observationId = Number(header?.get('OBSID') ?? header?.get('GPSTIME'));
  if (header?.get('NAXIS') !== 0 || !Number.isInteger(observationId)) return undefined;
  const member = (role: Role): Member => ({ path: probe.path, role, observationId });
  if (header.has('NANTENNA') && header.has('NSCANS')) return member('flags');
  if (header.has('MILLITIM')) return member('correlator');
  return header.has('CHANNELS') || header.has('FILENAME') ? member('metafits') : undefined;
}

export const isMetafits = (probe: FileProbe): boolean => identify(probe)?.role === 'metafits';

function requireMember(path: string): Member {
  const member = identify(probeFile(path));
  if (member) return member;
  const cause =
    'expected an MWA correlator, metafits or mwaf file, found something else. Copy it again.';
  throw new InputError(cause, { file: path });
}

/** The observation's files in a folder. One that bears its name but cannot be read is a fault. */
function membersBeside({ path, observationId }: Member): Member[] {
  const folder = dirname(path);
  const names = onFile(folder, () => readdirSync(folder)).filter(
    (name) => ARCHIVE_NAME.test(name) && !name.startsWith('.'),
  );
  const members = names.sort().flatMap((name) => {
    const id = /^\d{10}/.exec(name)?.[0];
    if (id === undefined) return identify(probeFile(join(folder, name))) ?? [];
    return Number(id) === observationId ? requireMember(join(folder, name)) : [];
  });
  return members.filter(
    (member) => member.observationId === observationId && basename(member.path) !== basename(path),
  );
}

const pathsOf = (members: Member[], wanted: Role): string[] =>
  members.filter(({ role }) => role === wanted).map(({ path }) => path);

/** One file, or a list with no correlator file, stands for everything of its observation beside it. */
function completed(given: Member[]): Member[] {
  const lacks = (role: Role): boolean => pathsOf(given, role).length === 0;
  const isToken = given.length === 1 || lacks('correlator');
  if (!isToken && !lacks('metafits')) return given;
  const added = membersBeside(given[0]).filter(({ role }) =>
    role === 'metafits' ? lacks(role) : isToken,
  );
  return [
    ...new Map([...given, ...added].map((member) => [basename(member.path), member])).values(),
  ];
}

/** Sorts files by observation and adds their companions. One with no correlator file is dropped. */
export function groupByObservation(paths: string[]): string[][] {
  const members = paths.map(requireMember);
  return [...new Set(members.map(({ observationId }) => observationId))]
    .map((id) => completed(members.filter(({ observationId }) => observationId === id)))
    .filter((group) => pathsOf(group, 'correlator').length > 0)
    .map((group) => group.map(({ path }) => path));
}

function chooseMetafits(members: Member[]): string {
  const all = pathsOf(members, 'metafits');
  // The archive also sends the metafits as it was at the time, with the receivers' spectra.
  const current = all.filter((path) => !/ppds/i.test(basename(path)));
  const candidates = current.length > 0 ? current : all;
  if (candidates.length === 1) return candidates[0];
  const { path, observationId } = members[0];
  const found =
    candidates.length === 0
      ? `none. Put ${observationId}.metafits beside it, or name it too`
      : `${candidates.map((each) => basename(each)).join(' and ')}. Name only the one to use`;
  throw new InputError(`expected one metafits file, found ${found}.`, { file: path });
}

export function gatherFileSet(paths: string[]): FileSet {
  const given = paths.map(requireMember);
  const { path, observationId } = given[0];
  const stranger = given.find((member) => member.observationId !== observationId);
  if (stranger) {
    throw new InputError(
      `expected observation ${observationId}, found ${stranger.observationId}.`,
      { file: stranger.path },
    );
  }
  const members = completed(given);
  const correlator = pathsOf(members, 'correlator');
  if (correlator.length === 0) {
    const cause = `it holds no visibilities, and no correlator file of observation ${observationId} lies beside it. Name those too.`;
    throw new InputError(cause, { file: path });
  }
  return { metafits: chooseMetafits(members), correlator, flags: pathsOf(members, 'flags') };
}
