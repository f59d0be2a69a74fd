"""Tables of runs and of best costs hold these fingerprints, and older releases read these bytes. Neither may change."""

from hashlib import sha256

import pytest

from irp.catalogue.samples import load_sample
from irp.formats import instance_bytes, load_instance
from tests.formats.support import FIXTURES
from tests.support import one_way, random_instance, with_closing

SAMPLES = {
    "village-bakery": "ab1a0c8d2fc83c13",
    "flower-shops": "abc46fb1e8c0df09",
    "full-warehouse": "71cc5a06b99c7485",
    "road-salt": "aaf7fabcf7eb1ce1",
    "two-vans": "8a075d720a091a2f",
    "olive-oil": "00667ad93863e8e4",
    "helsinki-cafes": "6fc93c793234eaa7",
    "small-van": "fd6536783c865134",
    "ice-cream-summer": "d3f19ab50865391e",
    "pharmacies": "926e42d8198190c4",
    "ring-road": "e63ca3005cb021d9",
    "heating-oil": "76b5c33dc37ad5c6",
    "market-towns": "151a120a4a7573eb",
    "four-valleys": "93073c13163bcd4e",
    "milk-round": "29cdea6fc70a73b1",
    "gas-bottles": "daf9637544a261ac",
    "vending-machines": "9948e36ff387efe3",
    "metropolis": "075ea6e990b00a38",
}
FILES = {
    "instance-v1.csv": ("40e044007e8e8a66", "71ab6d8a6cd7619e"),
    "instance-v1.json": ("c15584d757f839bf", "f71d47ad948d7581"),
    "instance-v1.xlsx": ("40e044007e8e8a66", "71ab6d8a6cd7619e"),
    "instance-v2-roads.json": ("49fbf7e96b5aeb73", "a535474c76609415"),
    "instance-v2.json": ("40e044007e8e8a66", "7f416c098d7eba36"),
    "instance-v3.json": ("120e4478a0ec4a55", "a7f675928ee791ef"),
    "instance-v3.xlsx": ("120e4478a0ec4a55", "a7f675928ee791ef"),
}


def digests(instance):
    return instance.fingerprint, sha256(instance_bytes(instance, ".json")).hexdigest()[:16]


def test_the_samples_keep_their_fingerprints():
    assert {key: load_sample(key).fingerprint for key in SAMPLES} == SAMPLES


@pytest.mark.filterwarnings("ignore::irp.InputWarning")
def test_stored_files_keep_their_fingerprints_and_their_json():
    assert {name: digests(load_instance(FIXTURES / name)) for name in FILES} == FILES


def test_so_does_an_instance_with_closing_stocks_and_distances_of_its_own():
    assert digests(with_closing(one_way(random_instance(1), 1), 1)) == ("a917860963cd5cca", "9e39d2fcc647b169")
