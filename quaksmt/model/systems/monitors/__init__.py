"""Monitors: registers that turn a question into a plain measure or longest wait.

A monitor takes a `Draft` and gives a simpler one, whose terms mention its registers. Every engine handles
registers, so it gains a question as soon as that has its monitor. See encodings/monitors.md.
"""

from collections.abc import Callable

from quaksmt.model.systems.monitors import in_order, shortest_wait
from quaksmt.model.systems.monitors.draft import Draft

MONITORS: tuple[Callable[[Draft], Draft], ...] = (
    in_order.tag_one_item,
    shortest_wait.measure_ended_waits,
)
"""They are applied in this order. Each leaves alone a draft that is not its business."""
