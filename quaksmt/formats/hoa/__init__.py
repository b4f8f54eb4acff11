"""The Hanoi Omega-Automata format, version 1 (Babiak et al., CAV 2015), with the weights of wspot.

Without weights, an accepted word has the value 1 and any other 0. With them, only accepting runs count.
"""
