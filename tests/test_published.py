"""The certificates that we publish prove the whole theorem for their delay."""

import pytest

from forgeries.documents import ROOT
from ricker_checker import check


@pytest.mark.parametrize("delay", [1, 2, 3])
def test_published_certificate_proves_the_theorem(delay):
    report = check(ROOT / "certificates" / f"ricker-d{delay}.cert", expect=f"ricker:{delay}")
    assert report.verdict == "verified", report.reason
