"""The top value of a quantity of a circuit, by SAT. Start with `goals`, and then `bounded` and `symbolic`."""
