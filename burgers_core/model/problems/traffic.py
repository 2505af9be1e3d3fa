"""Traffic by the model of Lighthill, Whitham and Richards: u is the density, and 1 is a jam."""

from dataclasses import replace

from burgers_core.model.problems.problem import Problem

RED_LIGHT = Problem(
    name="red-light",
    title="Red light",
    summary="Cars drive to the right and join a queue, whose tail moves to the left.",
    flux="u*(1 - u)",
    initial="0.4 if x < 0 else 1",
    eps=0.002,
    t_end=2,
    x_min=-1,
    x_max=0.5,
    left="whole-line",
    right="whole-line",
    kinks=(0,),
)
GREEN_LIGHT = replace(
    RED_LIGHT,
    name="green-light",
    title="Green light",
    summary="The queue dissolves in a fan. At the light the density is ½, where most cars pass.",
    initial="1 if x < 0 else 0",
    eps=0.02,
    t_end=0.8,
    x_max=1,
)
