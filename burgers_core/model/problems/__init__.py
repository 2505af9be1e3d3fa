"""The problems, in the order of the menu."""

from burgers_core.model.problems.classics import CLASSICS, CUSTOM
from burgers_core.model.problems.papers import FROM_THE_PAPERS
from burgers_core.model.problems.traffic import GREEN_LIGHT, RED_LIGHT

GROUPS = {
    "From the papers": FROM_THE_PAPERS,
    "Classics": CLASSICS,
    "Traffic": (RED_LIGHT, GREEN_LIGHT),
    "Your own": (CUSTOM,),
}
PROBLEMS = {problem.name: problem for group in GROUPS.values() for problem in group}
