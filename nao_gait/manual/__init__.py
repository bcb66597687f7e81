"""The manual's measured tables, which `nao-gait remeasure` writes."""
