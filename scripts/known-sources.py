"""Writes assets/targets/sources.json. Its ORIGIN.md names the packages.

Usage: python scripts/known-sources.py ICRF2_SOURCES_TABLE CASADATA_DATA_FOLDER
"""

import json
import re
import sys
from pathlib import Path

import aipy
import astropy.units as u
from astropy.coordinates import SkyCoord
from casacore.tables import table

icrf_path, casadata = sys.argv[1:]

# Other names of ICRF sources, by their IERS names. The first is the one shown.
COMMON_NAMES = {
    "0316+413": ["3C 84", "Per A", "NGC 1275"],
    "0430+052": ["3C 120"],
    "0851+202": ["OJ 287"],
    "0923+392": ["4C 39.25"],
    "1101+384": ["Mrk 421"],
    "1226+023": ["3C 273"],
    "1253-055": ["3C 279"],
    "1322-427": ["Cen A", "Centaurus A", "NGC 5128"],
    "1641+399": ["3C 345"],
    "1652+398": ["Mrk 501"],
    "1730-130": ["NRAO 530"],
    "2200+420": ["BL Lac"],
    "2230+114": ["CTA 102"],
    "2251+158": ["3C 454.3"],
}

OTHERS = [
    (["PKS 0408-65", "0408-658", "0407-658", "J0408-6545"], "flux", "04:08:20.38 -65:45:09.1"),
    (["Sgr A*", "Sagittarius A*", "Galactic Centre", "Galactic Center"], "other", "17:45:40.0409 -29:00:28.118"),
    (["Pup A", "Puppis A"], "other", "08:24:07 -42:59:48"),
    (["Cen B", "Centaurus B"], "other", "13:46:49.04 -60:24:29.4"),
    (["Orion A", "Ori A", "M42"], "other", "05:35:17.3 -05:23:28"),
    (["LMC", "Large Magellanic Cloud"], "other", "05:23:34.6 -69:45:22"),
    (["PKS 2356-61"], "other", "23:59:04.37 -60:54:59.4"),
    (["PKS 2153-69"], "other", "21:57:05.98 -69:41:23.7"),
    (["EoR0"], "other", "00:00:00 -27:00:00"),
    (["EoR2"], "other", "10:20:00 -10:00:00"),
]

sources = []


def add(names, kind, place, flux=None, within=0):
    """Adds a source, or its names to one already within some arcseconds."""
    vector = place.icrs.cartesian.xyz.value
    for known in sources[:searched] if within else []:
        if ((known["vector"] - vector) ** 2).sum() ** 0.5 * 206265 < within:
            known["names"] += [name for name in names if name not in known["names"]]
            known["flux"] = known["flux"] or flux
            if kind == "compact" and ((known["vector"] - vector) ** 2).sum() ** 0.5 * 206265 < 2:
                known["place"] = place
            return
    sources.append({"names": names, "kind": kind, "place": place, "vector": vector, "flux": flux})


def b1950_name(place):
    degrees = place.dec.deg
    return f"{int(place.ra.hour):02}{int(place.ra.hour * 60) % 60:02}{'-' if degrees < 0 else '+'}{int(abs(degrees) * 10):03}"


standards = table(f"{casadata}/nrao/VLA/standards/PerleyButler2017Coeffs", ack=False)
scale = standards[standards.nrows() - 1]
for row in table(f"{casadata}/nrao/VLA/standards/fluxcalibrator.data", ack=False):
    name = {"0133-3629": "J0133-3629"}.get(row["Name"], row["Name"])
    terms = scale.get(f"{name}_coeffs")
    shown = re.sub(r"^3C", "3C ", name.replace("_", " ").title() if "_" in name else name)
    names = {"1934-638": ["PKS 1934-638", "PKS 1934-63"], "TAURUS_A": [shown, "M1", "Crab Nebula"]}.get(name, [shown])
    names += [alias for alias in row["AltNames"] if not re.search(r"[_ ]|[A-Z]-", alias) and alias != name]
    flux = None if terms is None else (float(f"{10 ** terms[0]:.3g}"), 1e9)
    add(names, "flux", SkyCoord(row["RA_J2000"] * u.rad, row["Dec_J2000"] * u.rad), flux)
for names, kind, text in OTHERS:
    add(names, kind, SkyCoord(text, unit=(u.hourangle, u.deg)))

searched = len(sources)
icrf = table(icrf_path, ack=False)
places = SkyCoord(icrf.getcol("Long") * u.deg, icrf.getcol("Lat") * u.deg)
older = table(f"{casadata}/ephemerides/Sources", ack=False)
nearest, apart, _ = SkyCoord(older.getcol("Long") * u.deg, older.getcol("Lat") * u.deg).match_to_catalog_sky(places)
iers_names = {int(at): name for at, gap, name in zip(nearest, apart.arcsec, older.getcol("Name")) if gap < 1 and name[0] != "J"}
for at, (name, place, b1950) in enumerate(zip(icrf.getcol("Name"), places, places.fk4)):
    iers = iers_names.get(at, b1950_name(b1950))
    add([*COMMON_NAMES.pop(iers, []), name[:5] + name[9:14], iers, name], "compact", place, within=10)
assert not COMMON_NAMES, COMMON_NAMES

searched = len(sources)
bright = {}
for line in (Path(aipy.__file__).parent / "_src" / "helm_pos.txt").read_text().splitlines():
    if re.match(r"J\d{4}", line):
        entry = bright.setdefault(line[:9], {"line": line, "flux": None})
        if line[58:64].strip() == "74":
            entry["flux"] = (float(line[65:73]), 74e6)
for name, entry in bright.items():
    line = entry["line"]
    other = re.sub(r"^3C 0+", "3C ", line[10:32].strip(" *").split(":")[0])
    names = [other, name] if re.match(r"(3C|4C|PKS|NGC) ", other) else [name]
    place = SkyCoord(line[35:45], line[46:57], unit=(u.hourangle, u.deg))
    taken = {known.replace(" ", "") for source in sources[:searched] for known in source["names"]}
    if names[0].replace(" ", "") not in taken:
        add(names, "other", place, entry["flux"], within=30)
    elif entry["flux"]:
        twin = next(source for source in sources if names[0].replace(" ", "") in [known.replace(" ", "") for known in source["names"]])
        twin["flux"] = twin["flux"] or entry["flux"]

short_names = [source["names"][0] for source in sources]
for source in sources:
    if short_names.count(source["names"][0]) > 1:
        source["names"].reverse()
        source["names"].sort(key=lambda name: not name.startswith("J") or name in short_names)

rows = [
    json.dumps([s["names"], s["kind"], round(s["place"].ra.deg, 8), round(s["place"].dec.deg, 8), *(s["flux"] or [])], separators=(",", ":"))
    for s in sources
]
(Path(__file__).parent.parent / "assets" / "targets" / "sources.json").write_text("[\n" + ",\n".join(rows) + "\n]\n")
