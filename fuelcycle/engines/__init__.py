"""Solvers for a supply-chain graph: Brightway for point results, and a vectorised one for ensembles."""
