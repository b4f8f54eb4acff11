"""Reading Verilog and SystemVerilog as a circuit.

A child process has slang find and elaborate the files (`sources`, `parsing`, `hierarchy`), notes their types
(`declarations`), and gives their tokens (`preprocessed`) to Yosys. Its netlist of words (`netlist`) then
becomes gates here (`operators`, `logic`), and a circuit with one clock (`sequential`).
"""
