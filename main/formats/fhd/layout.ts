import type { Warn } from '../../science/errors.ts';
import { type Site, siteFromGeodetic } from '../../science/astrometry/site.ts';
import { DEGREE } from '../../science/constants.ts';
import {
  norm,
  subtract,
  turnAboutPole,
  type Vector3,
  vectorAt,
} from '../../science/numerics/vectors.ts';
import { type Antenna, linearFeeds, type Telescope } from '../../science/telescopes/telescope.ts';
import { ANTENNA_NUMBER_LIMIT } from '../../science/visibilities/axes.ts';
import type { Keyword, TimeKeeping } from '../../science/visibilities/metadata.ts';
import { withIdlSave } from '../idl/save-file.ts';
import type { IdlValue } from '../idl/value.ts';
import { knownTelescope } from '../known-telescopes.ts';
import { type Observation, requiredPart } from './files.ts';
import { finiteNumber, finiteNumbers, isMwa } from './obs.ts';

export interface Layout {
  /** With antennas in FHD's order, by which its baselines and gains refer to them. */
  telescope: Telescope;
  timeKeeping?: TimeKeeping;
  keywords: Record<string, Keyword>;
}

/** `obs` has the site in single precision, which is good to about half a metre. */
const SITE_TOLERANCE = 0.1;
const NOTABLE_SITE_ERROR = 10;

const INTERPRETED = new Set(
  `array_center coordinate_frame gst0 earth_degpd ref_date time_system dut1 diff_utc n_antenna
   antenna_names antenna_numbers antenna_coords diameters mount_type axis_offset beam_fwhm pol_type
   n_pol_cal_params pola pola_orientation pola_cal_params polb polb_orientation polb_cal_params`.split(
    /\s+/,
  ),
);

/** FHD names the MWA's tiles by their numbers alone. */
export function antennaName(obs: IdlValue, text: string): string {
  const name = text.trim();
  return isMwa(obs) && /^\d+$/.test(name) ? `Tile${name.padStart(3, '0')}` : name;
}

function readSite(obs: IdlValue): Site {
  const [latitudeDeg, longitudeDeg, height] = ['lat', 'lon', 'alt'].map((name) =>
    finiteNumber(obs.field(name)),
  );
  if (Math.abs(latitudeDeg) > 90)
    throw obs.field('lat').fault(`expected a latitude in degrees, found ${latitudeDeg}.`);
  return siteFromGeodetic(latitudeDeg * DEGREE, longitudeDeg * DEGREE, height);
}

function telescopeOf(obs: IdlValue, site: Site, antennas: Antenna[]): Telescope {
  const name = obs.field('instrument').text().trim();
  const known = knownTelescope(name);
  return {
    name,
    instrument: name,
    site,
    antennas: antennas.map((antenna) => ({
      ...antenna,
      diameter: antenna.diameter ?? known?.diameter,
      mount: known?.mount,
      feeds: known?.feeds ?? linearFeeds('east'),
    })),
  };
}

/** As in UVFITS, positions have x in the array's meridian. */
function readAntennas(layout: IdlValue, centre: Vector3): Antenna[] {
  const listed = layout.field('antenna_numbers');
  const numbers = finiteNumbers(listed);
  const count = numbers.length;
  if (
    new Set(
      numbers.filter((number) => number % 1 === 0 && number >= 0 && number < ANTENNA_NUMBER_LIMIT),
    ).size < count
  ) {
    throw listed.fault('expected each antenna number once, found a repeat or something else.');
  }
  const names = layout.field('antenna_names').sized(count).texts();
  const positions = finiteNumbers(layout.field('antenna_coords'), 3 * count);
  const diameters = layout.optionalField('diameters')?.numbers();
  return Array.from(numbers, (number, index) => ({
    number,
    name: names[index].trim(),
    position: turnAboutPole(vectorAt(positions, index), Math.atan2(centre[1], centre[0])),
    diameter: diameters?.[diameters.length === 1 ? 0 : index],
  }));
}

function readKeywords(layout: IdlValue): Record<string, Keyword> {
  const keywords: Record<string, Keyword> = {};
  for (const name of layout.fieldNames()) {
    const value = INTERPRETED.has(name) ? undefined : layout.optionalField(name);
    if (value?.count !== 1 || value.type === 'structure') continue;
    const keyword = name.length > 8 ? name.replaceAll('_', '') : name;
    keywords[keyword.toUpperCase()] = value.type === 'string' ? value.text() : value.number();
  }
  return keywords;
}

function chooseSite(obs: IdlValue, layout: IdlValue, centre: Vector3, warn: Warn): Site {
  const site = readSite(obs);
  const distance = norm(subtract(site.itrf, centre));
  const isItrf = layout.field('coordinate_frame').text().trim().toLowerCase() === 'itrf';
  if (!isItrf || distance <= SITE_TOLERANCE) return site;
  const known = knownTelescope(obs.field('instrument').text());
  if (distance > NOTABLE_SITE_ERROR) {
    warn(
      `the sites in its obs and layout are ${distance.toFixed(0)} m apart, so ${known ? `the known site of ${known.name}` : 'that of obs'} is used.`,
    );
  }
  return known?.site ?? site;
}

function layoutFrom(layout: IdlValue, obs: IdlValue, warn: Warn): Layout {
  const centre = vectorAt(finiteNumbers(layout.field('array_center'), 3), 0);
  return {
    telescope: telescopeOf(
      obs,
      chooseSite(obs, layout, centre, warn),
      readAntennas(layout, centre),
    ),
    timeKeeping: {
      referenceDate: layout.optionalField('ref_date')?.text().trim() || undefined,
      timeSystem: layout.optionalField('time_system')?.text().trim().toUpperCase(),
      gst0Deg: layout.optionalField('gst0')?.number(),
      earthRotationDegPerDay: layout.optionalField('earth_degpd')?.number(),
      ut1MinusUtc: layout.optionalField('dut1')?.number(),
    },
    keywords: readKeywords(layout),
  };
}

/** Early versions of FHD wrote no layout, but a known telescope's antennas can be found by name. */
function publishedAntennas(obs: IdlValue): Antenna[] | undefined {
  const published = knownTelescope(obs.field('instrument').text())?.antennas ?? [];
  const texts = obs.field('baseline_info').field('tile_names').texts();
  const antennas = texts.flatMap((text) => {
    const name = antennaName(obs, text);
    const number = /^\s*\d+\s*$/.test(text) ? Number(text) : undefined;
    const match =
      published.find((known) => known.name === name) ??
      published.find((known) => known.number === number);
    return match ? { number: number ?? match.number, name, position: match.position } : [];
  });
  return new Set(antennas.map(({ number }) => number)).size === texts.length ? antennas : undefined;
}

export function readLayout(observation: Observation, obs: IdlValue, warn: Warn): Layout {
  const antennas = observation.parts.has('layout') ? undefined : publishedAntennas(obs);
  if (antennas) {
    warn(
      `${observation.name}_layout.sav was not found, so the published antenna positions are used.`,
    );
    return { telescope: telescopeOf(obs, readSite(obs), antennas), keywords: {} };
  }
  const path = requiredPart(observation, 'layout', "the antennas' positions");
  return withIdlSave(path, (file) => layoutFrom(file.variable('layout'), obs, warn));
}
