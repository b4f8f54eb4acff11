"""The engine `explicit`: the reachable states of a system, listed by the kernel."""

from quaksmt.engines.listing.listing import NAME, Listing, TooWideError

__all__ = ["NAME", "Listing", "TooWideError"]
