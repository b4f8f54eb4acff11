"""Problems as formulas, and models as lassos."""
