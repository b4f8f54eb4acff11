"""Systems, which are given by variables: their terms, their quantities and their executions."""
