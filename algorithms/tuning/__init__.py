"""The thresholds of the solvers, in a module for each solver.

A threshold changes the time or the memory that a solve takes, and never the weight of an optimum.
Each says what it trades, and which benchmark shows that. Limits that an argument for correctness
rests on, such as the bits of a weight, stand beside that argument instead.
"""
