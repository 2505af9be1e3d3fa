"""The result tables of five papers, recomputed. docs/papers.md has the rule and the findings.

`table` and `verdicts` are the public interface. Submodules may change.
"""

from burgers_core.papers.frames import table, verdicts

__all__ = ["table", "verdicts"]
