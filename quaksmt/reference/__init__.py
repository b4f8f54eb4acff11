"""A plain, slow solver on networkx that referees the rest."""
