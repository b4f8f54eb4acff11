"""Checks certificates. It does no search and imports nothing else of quaksmt, so it can be audited alone.

Read it in this order: `letters`, `views`, `tables`, `strides`, `evidence`, `claims`. Only a claim about an
expression needs `formulas` and `formula_claims` too. For systems, read `witness_circuits` with `aiger` and
`validity`, and then `monitors` and `system_claims`. The format is in docs/certificate-format.md.
"""
