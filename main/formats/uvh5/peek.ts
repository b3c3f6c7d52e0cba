import type { Rows } from '../../science/visibilities/metadata.ts';
import type { FileProbe } from '../files/access.ts';
import { isHdf5, withHdf5 } from '../hdf5/file.ts';

const COLUMNS = ['Header/time_array', 'Header/lst_array', 'Header/integration_time'];

/** The times of a UVH5 file, without the rest of its header. Nothing, if it must be opened to tell. */
export function peekUvh5Times(
  probe: FileProbe,
): Pick<Rows, 'timeJd' | 'lst' | 'integrationTime'> | undefined {
  if (!isHdf5(probe)) return undefined;
  return withHdf5(probe.path, 'read', (file) => {
    if (!COLUMNS.every((path) => file.hasValue(path))) return undefined;
    const [timeJd, lst, integrationTime] = COLUMNS.map((path) => file.readFloats(path));
    const isWhole = [timeJd, lst, integrationTime].every(
      (column) => column.length === timeJd.length && Number.isFinite(column[0]),
    );
    return isWhole ? { timeJd, lst, integrationTime } : undefined;
  });
}
