"""Keeps astropy off the network. Import it before any package that uses astropy.

Earth orientation then comes from the installed astropy-iers-data, and astropy's list of
observatories, which pyuvdata consults, holds only the MWA.
"""

import astropy.utils.data
from astropy.coordinates import EarthLocation, sites
from astropy.utils import iers

astropy.utils.data.conf.allow_internet = False
for option, value in dict(auto_download=False, auto_max_age=None, iers_degraded_accuracy="warn").items():
    setattr(iers.conf, option, value)

mwa = EarthLocation(lat="-26d42m11.94986s", lon="116d40m14.93485s", height=377.827)
EarthLocation._site_registry = sites.SiteRegistry()
EarthLocation._site_registry.add_site(["mwa"], mwa)
