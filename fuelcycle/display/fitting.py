"""Cutting a wide table into several that fit."""

from collections.abc import Sequence

from fuelcycle.display.document import Table


def column_groups(table: Table, widths: Sequence[float], room: float) -> list[list[int]]:
    """The columns of each part: the keys, then an even share of the rest. Only numbers are split up."""
    keys, others = list(range(table.keys)), list(range(table.keys, len(widths)))
    groups = [others]
    if all(table.is_numeric(column) for column in others):
        room -= min(sum(widths[: table.keys]), room // 2)
        for size in dict.fromkeys(-(-len(others) // parts) for parts in range(1, len(others) + 1)):
            groups = [others[start : start + size] for start in range(0, len(others), size)]
            if all(sum(widths[column] for column in group) <= room for group in groups):
                break
    return [keys + group for group in groups]
