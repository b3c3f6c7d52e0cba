import type { ArrayHealth } from '../../science/antenna-health/verdicts.ts';
import { itrfOffsetToEnu } from '../../science/astrometry/site.ts';
import { isoFromJd } from '../../science/astrometry/time.ts';
import { type Plane, timeSeries } from '../../science/flagging/plane.ts';
import { type NoiseSpectrum, polarizationPlane } from '../../science/flagging/ssins/spectrum.ts';
import { extent } from '../../science/numerics/indices.ts';
import { median, quantile } from '../../science/numerics/medians.ts';
import { antennasByNumber, type Telescope } from '../../science/telescopes/telescope.ts';
import { AREA, type Axis, axisOver, chart, line, waterfall, xOf, yOf } from './charts.ts';
import { type Markup, markup } from './markup.ts';

export const figure = (caption: string, body: Markup): Markup =>
  markup`<figure><figcaption>${caption}</figcaption>${body}</figure>`;

export function layoutFigure(telescope: Telescope, { antennas }: ArrayHealth): Markup {
  const known = antennasByNumber(telescope);
  const places = antennas.map(({ antenna }) =>
    itrfOffsetToEnu(telescope.site, known.get(antenna)?.position ?? [0, 0, 0]),
  );
  const [east, north] = [0, 1].map((axis) => extent(places.map((place) => place[axis])));
  const metresPerPixel = Math.max(
    (east[1] - east[0]) / (AREA.width - 44),
    (north[1] - north[0]) / (AREA.height - 44),
    0.01,
  );
  const around = (label: string, [low, high]: [number, number], pixels: number): Axis => ({
    label,
    from: (low + high - pixels * metresPerPixel) / 2,
    to: (low + high + pixels * metresPerPixel) / 2,
  });
  const [x, y] = [around('East (m)', east, AREA.width), around('North (m)', north, AREA.height)];
  const spacings = places.map(([e, n], own) =>
    Math.min(
      ...places.map((other, at) =>
        at === own ? Infinity : Math.hypot(other[0] - e, other[1] - n),
      ),
    ),
  );
  const radius = Math.min(16, Math.max(2.5, (0.46 * median(spacings)) / metresPerPixel));
  const marks = antennas.map(({ antenna, status }, at) => {
    const [cx, cy] = [xOf(x, places[at][0]), yOf(y, places[at][1])];
    const inside = markup`<text class="inside" style="font-size:${Math.min(12, 0.85 * radius)}px" x="${cx}" y="${cy}">${antenna}</text>`;
    const beside =
      status === 'good'
        ? undefined
        : markup`<text x="${cx}" y="${cy - radius - 3}">${antenna}</text>`;
    return markup`<circle class="${status}" cx="${cx}" cy="${cy}" r="${radius}"><title>${known.get(antenna)?.name}: ${status}</title></circle>${radius > 7 ? inside : beside}`;
  });
  return figure('Layout', chart(x, y, marks));
}

const megahertz = (frequency: Float64Array): Float64Array => frequency.map((hertz) => hertz / 1e6);

export function autocorrelationFigures(frequency: Float64Array, { feeds }: ArrayHealth): Markup[] {
  const xs = megahertz(frequency);
  const x = axisOver('Frequency (MHz)', extent(xs));
  const curves = feeds
    .flatMap(({ spectrum, ...feed }) =>
      spectrum
        ? [{ ...feed, decibels: spectrum.map((power) => 10 * Math.log10(power || NaN)) }]
        : [],
    )
    .sort((a, b) => Number(a.status !== 'good') - Number(b.status !== 'good'));
  const ends = curves.flatMap(({ decibels }) => [quantile(decibels, 0.03), quantile(decibels, 1)]);
  const y = axisOver('Mean power (dB)', extent(ends), 0.05);
  return [...new Set(feeds.map(({ feed }) => feed))].flatMap((name) => {
    const own = curves.filter(({ feed }) => feed === name);
    const lines = own.map(({ antenna, status, decibels }) =>
      line(x, y, xs, decibels, status, `${antenna}${name}: ${status}`),
    );
    return own.length === 0 ? [] : [figure(`Autocorrelations, feed ${name}`, chart(x, y, lines))];
  });
}

/** Axes of a waterfall, whose rows and columns are evenly spaced whatever their gaps. */
function waterfallAxes(frequency: Float64Array, timeJd: Float64Array): [Axis, Axis] {
  const last = frequency.length - 1;
  const step = last > 0 ? (frequency[last] - frequency[0]) / last : 1e6;
  const isEven = frequency.every(
    (hertz, channel) => Math.abs(hertz - frequency[0] - channel * step) < Math.abs(step),
  );
  const label = 'Frequency (MHz)';
  const x = isEven
    ? { label, from: (frequency[0] - step / 2) / 1e6, to: (frequency[last] + step / 2) / 1e6 }
    : {
        label,
        from: -0.5,
        to: last + 0.5,
        format: (channel: number) => (channel % 1 ? '' : (frequency[channel] / 1e6).toFixed(1)),
      };
  const clockEnd = timeJd[timeJd.length - 1] - timeJd[0] < 0.003 ? 19 : 16;
  const format = (time: number): string =>
    time % 1 ? '' : isoFromJd(timeJd[time]).slice(clockEnd - 5, clockEnd);
  return [
    x,
    { label: clockEnd === 16 ? 'UTC' : 'UTC (min:s)', from: timeJd.length - 0.5, to: -0.5, format },
  ];
}

export function occupancyFigures(
  frequency: Float64Array,
  timeJd: Float64Array,
  occupancy: Plane,
): Markup[] {
  const percent = { ...occupancy, values: occupancy.values.map((share) => 100 * share) };
  const xs = megahertz(frequency);
  const byChannel = xs.map(
    (_, channel) =>
      timeSeries(percent, channel).reduce((sum, value) => sum + value) / percent.timeCount,
  );
  const [x, y] = [
    axisOver('Frequency (MHz)', extent(xs)),
    { label: 'Flagged (%)', from: -2, to: 102 },
  ];
  const scale = {
    label: '% of baselines',
    from: 0,
    to: 100,
    colours: ['#f6f8fb', '#7fa9d6', '#17335c'],
  };
  return [
    figure('Flag occupancy', waterfall(...waterfallAxes(frequency, timeJd), percent, scale)),
    figure('Occupancy by channel', chart(x, y, line(x, y, xs, byChannel, 'accent'))),
  ];
}

/** For each parallel hand, or else the first polarization. */
export function spectrumFigures(spectrum: NoiseSpectrum, zScores: Float32Array): Markup[] {
  const { frequency, timeJd, polarizations } = spectrum;
  const axes = waterfallAxes(frequency, timeJd);
  const parallel = [...polarizations.keys()].filter(
    (place) => polarizations[place][0] === polarizations[place][1],
  );
  return (parallel.length > 0 ? parallel : [0]).flatMap((place) => {
    const amplitudes = polarizationPlane(spectrum.amplitudes, spectrum, place);
    const decibels = {
      ...amplitudes,
      values: amplitudes.values.map((amplitude) => 10 * Math.log10(amplitude || NaN)),
    };
    const [from, to] = [0.02, 0.995].map((share) => quantile(decibels.values, share) || 0);
    const level = {
      label: 'dB',
      from,
      to,
      colours: ['#1a1a40', '#33608d', '#2a9d8f', '#a8d06b', '#fdf0a0'],
    };
    const score = {
      label: 'σ',
      from: -8,
      to: 8,
      colours: ['#1f4e8c', '#9dbfe0', '#f8f8f6', '#f0b08c', '#a6231c'],
    };
    return [
      figure(`Noise spectrum, ${polarizations[place]}`, waterfall(...axes, decibels, level)),
      figure(
        `Its z-scores, ${polarizations[place]}`,
        waterfall(...axes, polarizationPlane(zScores, spectrum, place), score),
      ),
    ];
  });
}
