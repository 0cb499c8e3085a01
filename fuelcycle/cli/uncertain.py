"""The uncertainty, sensitivity, breakeven and sweep commands."""
