"""Buying, selling, and demand that is served at any time."""

from collections.abc import Iterator

from esm_xl.results.audit.evidence import Evidence, audits
from esm_xl.results.audit.findings import Finding


@audits()
def markets(evidence: Evidence) -> Iterator[Finding]:
    if not evidence.has_format_2:
        return
    for flow in ("Purchase", "Sale"):
        most = evidence[f"Max{flow}"].where(evidence.inputs.given(f"{flow}Price"))
        yield evidence.at_most(f"Max{flow}", evidence[flow], most, evidence.usual_power)
    served = evidence.annual(evidence["AnnualDemandRate"])
    yield evidence.equal("AnnualDemand", served, evidence["AnnualDemand"], evidence.usual_energy)


@audits("MaxAnnualPurchase")
def max_annual_purchase(evidence: Evidence) -> Iterator[Finding]:
    yield evidence.below("MaxAnnualPurchase", evidence.annual(evidence["Purchase"]), evidence.usual_energy, recurs=True)
