"""The tunable numbers of the searches on expressions. Work is counted in nominal microseconds."""

PRUNING_BUDGET = 20_000
"""The work of an inclusion that can only save others. With more, a hard one holds up those that matter."""
LONGEST_LOOP = 10_000
"""The letters of a lasso that mixes cycles. A longer one says less to a reader than a growing word does."""
