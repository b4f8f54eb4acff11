"""Graph algorithms: top values, and the value of a lasso."""
