"""Random systems, and random questions about them."""

from quaksmt.campaign.crosscheck.systems.questions import circuits, medium_circuits, models, protocols, tables

__all__ = ["circuits", "medium_circuits", "models", "protocols", "tables"]
