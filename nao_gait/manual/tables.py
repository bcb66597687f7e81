"""Every table, by the name that its page gives it."""

from nao_gait.manual import benchmark_tables, timed_tables, topic_tables  # noqa: F401  # they register theirs
from nao_gait.manual.registry import TABLES

__all__ = ["TABLES"]
