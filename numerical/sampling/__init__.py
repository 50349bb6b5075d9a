"""A first look at the potential: where can it be believed, is the problem well posed, and where do levels live?"""

from numerical.sampling.radii import FINE_STEP, WALL, WIDTHS, Radii
from numerical.sampling.region import DOMAIN_ACTION, Detail, Region, check_size, open_region, region_below
from numerical.sampling.scan import Scan, scan_potential
from numerical.sampling.uncertainty import Uncertainty, also

__all__ = [
    "DOMAIN_ACTION",
    "FINE_STEP",
    "WALL",
    "WIDTHS",
    "Detail",
    "Radii",
    "Region",
    "Scan",
    "Uncertainty",
    "also",
    "check_size",
    "open_region",
    "region_below",
    "scan_potential",
]
