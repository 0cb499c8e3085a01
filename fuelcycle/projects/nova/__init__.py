"""Emission reductions from kitchen tests and stove-use monitoring (Nova Institute 2023)."""

from fuelcycle.projects.nova.calculation import calculate

__all__ = ["calculate"]
