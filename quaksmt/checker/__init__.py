"""Checks certificates. It does no search and imports nothing else of quaksmt, so it can be audited alone.

Read it in this order: `letters`, `views`, `tables`, `strides`, `claims`. The format is in
docs/certificates.md.
"""
