"""The engine `explicit`: the kernel explores the reachable states, and graph algorithms find the value."""

EXPLICIT = "explicit"
