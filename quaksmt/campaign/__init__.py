"""Many problems at once: benchmark campaigns and cross-validation."""
