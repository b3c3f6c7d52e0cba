"""Writes assets/telescope-sites/sites.json from pyuvdata, astropy and python-casacore.

Usage: python scripts/telescope-sites.py
"""

import json
from pathlib import Path

import casacore
from astropy.coordinates import EarthLocation
from casacore.tables import table
from pyuvdata.telescopes import KNOWN_TELESCOPES

FROM_ASTROPY = ["MWA", "VLA", "ALMA"]

# Our name, and casacore's.
FROM_CASACORE = {
    "APEX": "APEX", "Arecibo": "ARECIBO", "ASKAP": "ASKAP", "ASTE": "ASTE", "ATCA": "ATCA",
    "BIMA": "BIMA", "CARMA": "CARMA", "DRAO": "DRAO", "e-MERLIN": "e-MERLIN",
    "Effelsberg": "Effelsberg", "EOVSA": "EOVSA", "FAST": "FAST", "GBT": "GBT", "GMRT": "GMRT",
    "JCMT": "JCMT", "KAT-7": "KAT-7", "LOFAR": "LOFAR", "LWA1": "LWA1", "MeerKAT": "MeerKAT",
    "Mopra": "MOPRA", "MOST": "MOST", "MUSER": "MUSER", "ngVLA": "NGVLA", "NOEMA": "NOEMA",
    "Parkes": "PKS", "SKA-Low": "SKA-LOW", "SKA-Mid": "SKA-MID", "SMT": "SMT", "WSRT": "WSRT",
}  # fmt: skip

ALIASES = {
    "VLA": ["EVLA", "JVLA"],
    "GMRT": ["uGMRT"],
    "Parkes": ["PKS", "Murriyang"],
    "NOEMA": ["PdBI", "IRAM PDB"],
    "WSRT": ["Apertif"],
}


def entry(name, location, origin):
    known = KNOWN_TELESCOPES.get(name, {})
    fields = {
        "name": name,
        "aliases": ALIASES.get(name),
        "latitudeDeg": location.lat.deg,
        "longitudeDeg": location.lon.deg,
        "heightM": round(location.height.value, 6),
        "diameterM": known.get("antenna_diameters"),
        "mount": known.get("mount_type"),
        "xOrientation": ("east" if known["feed_angle"][0] else "north") if "feed_angle" in known else None,
        "origin": origin,
    }
    return {key: value for key, value in fields.items() if value is not None}


def casacore_location(row):
    if row["Type"] == "ITRF":
        return EarthLocation.from_geocentric(row["X"], row["Y"], row["Z"], unit="m")
    return EarthLocation.from_geodetic(row["Long"], row["Lat"], row["Height"])


observatories = Path(casacore.__file__).parent / "data" / "geodetic" / "Observatories"
rows = {row["Name"]: row for row in table(str(observatories), ack=False)}
sites = [
    *(entry(name, known["location"], "pyuvdata") for name, known in KNOWN_TELESCOPES.items() if "location" in known),
    *(entry(name, EarthLocation.of_site(name.lower()), "astropy") for name in FROM_ASTROPY),
    *(entry(name, casacore_location(rows[theirs]), "casacore") for name, theirs in FROM_CASACORE.items()),
]
sites.sort(key=lambda site: site["name"].lower())
target = Path(__file__).parent.parent / "assets" / "telescope-sites" / "sites.json"
target.write_text(json.dumps(sites, indent=2) + "\n")
