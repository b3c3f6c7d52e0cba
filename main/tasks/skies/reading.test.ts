import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import type { Card } from '../../formats/fits/write-cards.ts';
import { writeFits, writeImage } from '../../formats/fits/writer.ts';
import { ARCSECOND, DEGREE } from '../../science/constants.ts';
import { InputError } from '../../science/errors.ts';
import { unitVector } from '../../science/numerics/vectors.ts';
import { type Component, sourceOf } from '../../science/sky/component.ts';
import { spectralCurve } from '../../science/sky/spectral-forms.ts';
import { expectOnlyInputErrors } from '../../testing/damage.ts';
import { hasRealData, realData } from '../../testing/folders.ts';
import { fixture, fixturePath, largestDifference, readAll, scratchFile } from './testing/files.ts';

type Positions = Record<'ra' | 'dec', number[]>;

const africanus = fixture('africanus.json') as {
  wsclean: Positions & { fluxes: number[][] };
  bases: Record<'standard' | 'log' | 'log10', number[]>;
};
const astropy = fixture('astropy.json') as {
  images: Record<string, Positions & { cards: Record<string, string | number> }>;
  map: Positions & { fluxes: number[] };
};

const fluxesOf = (component: Component, channels = [100e6, 135e6, 170e6]) =>
  channels.map((hertz) => spectralCurve(component)(hertz)[0]);

function expectPositions(components: Component[], { ra, dec }: Positions) {
  const found = components.flatMap((component) => unitVector(component.ra, component.dec));
  expect(
    largestDifference(
      found,
      ra.flatMap((angle, at) => unitVector(angle, dec[at])),
    ),
  ).toBeLessThan(1e-9);
}

test("a WSClean list has codex-africanus's positions and spectra, negative fluxes included", () => {
  const { components, warnings } = readAll(fixturePath('wsclean.txt'));
  expectPositions(components, africanus.wsclean);
  expect(
    largestDifference(
      components.flatMap((component) => fluxesOf(component)),
      africanus.wsclean.fluxes.flat(),
    ),
  ).toBeLessThan(1e-13);
  expect(warnings).toEqual([
    expect.stringContaining('line 3: higher spectral terms are read with natural logarithms'),
    expect.stringContaining('"s0c1" has a negative flux in a logarithmic spectrum'),
  ]);
});

test.each(['standard', 'log', 'log10'] as const)(
  "%s spectral indices are codex-africanus's",
  (spectralBase) => {
    const file = scratchFile('ra,dec,flux,freq (MHz),a,b,c\n1,2,2,120,-0.7,0.3,-0.1\n');
    const [component] = readAll(file, {
      spectralBase,
      columns: { index: ['a', 'b', 'c'] },
    }).components;
    expect(largestDifference(fluxesOf(component), africanus.bases[spectralBase])).toBeLessThan(
      1e-13,
    );
  },
);

test('a list is a power law between positive fluxes and a line elsewhere', () => {
  const lines = [
    'SOURCE a',
    'COMPONENT POINT 1 2',
    'FREQ 4e8 16 0 0 0',
    'FREQ 1e8 1 0 0 0',
    'FREQ 6e8 -4 0 0 0',
    'ENDCOMPONENT',
    'ENDSOURCE',
  ];
  const [component] = readAll(scratchFile(lines.join('\n'))).components;
  expect(
    largestDifference(fluxesOf(component, [5e7, 2e8, 5e8, 7e8]), [0.25, 4, 6, -14]),
  ).toBeLessThan(1e-12);
});

test("OSKAR's rotation measure turns Q into U from the reference wavelength", () => {
  const [component] = readAll(
    scratchFile(`10, -20, 2, 1, 0, 0, 299792458, 0, ${Math.PI / 12} # one metre\n`),
  ).components;
  expect(largestDifference(spectralCurve(component)(299792458 / 2), [2, 0, 1, 0])).toBeLessThan(
    1e-12,
  );
});

function imageFile(cards: Record<string, string | number>, axes: number[], pixels: number[]) {
  const path = scratchFile('');
  writeFits(path, (writer) =>
    writeImage(writer, { bitpix: -64, axes, cards: Object.entries(cards) as Card[] }, [pixels]),
  );
  return path;
}

test.each(Object.entries(astropy.images))(
  'pixels of a %s image are where astropy puts them',
  (_, { cards, ...positions }) => {
    const { components } = readAll(
      imageFile({ ...cards, BUNIT: 'Jy/pixel' }, [3, 2], [1, 2, 3, 4, 5, 6]),
    );
    expectPositions(components, positions);
    expect(components.map(({ stokes }) => stokes[0])).toEqual([1, 2, 3, 4, 5, 6]);
  },
);

test('janskys a beam and kelvins become janskys, and blank pixels nothing', () => {
  const cards = {
    ...astropy.images.ZEA.cards,
    CTYPE3: 'FREQ',
    CRVAL3: 299792458,
    CTYPE4: 'STOKES',
    CRVAL4: 1,
    BMAJ: 10,
    BMIN: 8,
  };
  const read = (BUNIT: string) =>
    readAll(imageFile({ ...cards, BUNIT }, [3, 1, 1, 2], [3, NaN, 0, 1.5, 0, 0])).components;
  const [perBeam, ...others] = read('JY/BEAM');
  expect(others).toEqual([]);
  expect(perBeam.stokes[0]).toBeCloseTo((3 * 20) / (1.1330900354567985 * 80), 12);
  expect(perBeam.stokes[1]).toBeCloseTo(perBeam.stokes[0] / 2, 12);
  expect(read('K')[0].stokes[0] / (2 * 1380.649 * 3 * 20 * DEGREE ** 2)).toBeCloseTo(1, 6);
  expect(() => read('counts')).toThrow('found counts. Give the map unit.');
});

test("a galactic, nested HEALPix map has healpy's pixels and astropy's fluxes", () => {
  expect(() => readAll(fixturePath('map.fits'))).toThrow('Give the reference frequency');
  const { components } = readAll(fixturePath('map.fits'), { referenceFrequency: 408e6 });
  expect(components).toHaveLength(47);
  const chosen = components.filter((_, at) => at % 9 === 0);
  expectPositions(chosen, astropy.map);
  chosen.forEach(({ stokes }, at) => expect(stokes[0] / astropy.map.fluxes[at]).toBeCloseTo(1, 12));
});

test.each([
  ['table.fits', undefined],
  ['binary.vot', undefined],
  ['binary2.vot', undefined],
  [
    'a spreadsheet',
    'My sources\nName;RA;Dec;Flux (mJy);Maj_arcmin;PA\na & b;00:42:00;-30 30 00;1500,0;2;30\nc;350,25;45;250;;\n',
  ],
])('the obvious columns and units of %s are guessed', (name, text) => {
  const [first, second] = readAll(text ? scratchFile(text) : fixturePath(name)).components;
  expect([first.name, second.name, second.ellipse]).toEqual(['a & b', 'c', undefined]);
  const found = [
    first.ra / DEGREE,
    first.dec / DEGREE,
    first.stokes[0],
    second.stokes[0],
    second.ra / DEGREE,
  ];
  expect(largestDifference(found, [10.5, -30.5, 1.5, 0.25, 350.25])).toBeLessThan(2e-5);
  expect(
    largestDifference(first.ellipse ?? [], [120 * ARCSECOND, 120 * ARCSECOND, 30 * DEGREE]),
  ).toBeLessThan(1e-6);
});

const VOTABLE = (prologue: string, cell: string) =>
  `${prologue}<VOTABLE><TABLE><FIELD name="ra"/><FIELD name="dec"/><FIELD name="flux"/><DATA><TABLEDATA>\n<TR><TD>1</TD><TD>2</TD><TD>${cell}</TD></TR></TABLEDATA></DATA></TABLE></VOTABLE>`;

test.each([
  [
    'line 2: this is not valid XML: undefined entity',
    VOTABLE('<!DOCTYPE VOTABLE [<!ENTITY three "3">]>', '&three;'),
  ],
  ['line 2: expected a number under "flux", found "x"', VOTABLE('', 'x')],
  ['line 1, column "maj": expected a unit among', 'ra,dec,flux,maj\n1,2,3,4'],
  [
    'line 3, column "dec": expected a declination within ±90°, found "91"',
    'ra,dec,flux\n1,2,3\n1,91,3',
  ],
  [
    'line 2: a spectral index or a rotation measure needs a reference frequency',
    'ra,dec,flux,alpha\n1,2,3,-1',
  ],
  ['line 2: expected 3 to 9, 11 or 12 numbers', '1 2 3\n1 2'],
  [
    'line 2: expected a GPARAMS line',
    'SOURCE a\nCOMPONENT GAUSSIAN 1 2\nFREQ 1e8 1 0 0 0\nENDCOMPONENT\nENDSOURCE',
  ],
  ['line 2: the file ends before ENDCOMPONENT', 'SOURCE a\nCOMPONENT POINT 1 2\nFREQ 1e8 1 0 0 0'],
  [
    'line 2, Dec: expected an angle such as',
    'Format = Name, Type, Ra, Dec, I\na,POINT,1:2:3,95.0.0,1',
  ],
  ['line 2: expected a value for "flux_type"', 'a:\n- ra: 1\n  dec: 2\n  comp_type: point'],
])('a broken catalogue is refused with: %s', (message, text) => {
  const read = () => readAll(scratchFile(text));
  expect(read).toThrow(InputError);
  expect(read).toThrow(message);
});

test('YAML in flow style, with aliases, reads as its block style does', () => {
  const block =
    "'a b':\n- ra: 1 # degrees\n  dec: 2\n  comp_type: point\n  flux_type:\n    list:\n    - freq: 1e8\n      i: 3\n    -\n      freq: 2e8\n      i: 3\n";
  const flow =
    '"a b": [{ra: 1, dec: 2, comp_type: point, flux_type: {list: [{freq: 1e8, i: &i 3}, {freq: 2e8, i: *i}]}}]';
  const { components } = readAll(scratchFile(block));
  expect(components).toMatchObject([{ name: 'a b', terms: [1e8, 3, 0, 0, 0, 2e8, 3, 0, 0, 0] }]);
  expect(readAll(scratchFile(flow)).components).toEqual(components);
});

test('a fault far down a long table has its own line', () => {
  const file = scratchFile(
    `# title\nname,ra,dec,flux\n${`${'a'.repeat(500)},1,2,3\n`.repeat(9000)}b,1,2,x\n`,
  );
  expect(() => readAll(file)).toThrow('line 9003, column "flux"');
});

test.each(['wsclean.txt', 'binary2.vot', 'table.fits', 'map.fits'])(
  'damage to %s is reported as such',
  (name) => {
    const file = scratchFile(readFileSync(fixturePath(name)));
    expectOnlyInputErrors([file], () => readAll(file, { referenceFrequency: 1e8 }));
  },
);

test.skipIf(!hasRealData)('every real sky loads, but for the two malformed lists', () => {
  const faults: Partial<Record<string, string>> = {
    'srclist_badcoeff.yaml':
      'line 16, value: expected a shapelet\'s coefficient, a number, found "gfdagaergaergaerg"',
    'srclist_badspell.yaml':
      'line 4: expected a key among ra, dec, comp_type, flux_type, found "cooomp_type"',
  };
  for (const name of readdirSync(realData('sky'))) {
    const read = () => readAll(realData('sky', name)).components;
    if (faults[name]) expect(read).toThrow(faults[name]);
    else expect(read().length).toBeGreaterThan(0);
  }
});

test.skipIf(!hasRealData)(
  "WODEN's FITS and YAML of one sky agree, where the FITS is not blank",
  () => {
    const [fits, yaml] = ['fits', 'yaml'].map((type) =>
      readAll(realData('sky', `srclist_mulitple_source-components.${type}`)),
    );
    expect(fits.components.map(sourceOf)).toEqual(yaml.components.map(sourceOf));
    expect(fits.warnings[0]).toContain('row 3: where a power law is blank');
    yaml.components.forEach((component, at) => {
      const describe = (of: Component) => [
        of.ra,
        of.dec,
        ...(of.ellipse ?? []),
        ...(of.shapelet ?? []),
        ...(component.terms?.length === 1 ? [] : fluxesOf(of)),
      ];
      expect(largestDifference(describe(fits.components[at]), describe(component))).toBeLessThan(
        1e-12,
      );
    });
  },
);
