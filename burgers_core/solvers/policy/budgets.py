"""How much work may be spent, in seconds. It is estimated, not timed, so all machines agree."""

BETWEEN_LOOKS = 0.01  # at the clock, in a run
INSTANT = 0.05  # a run that nobody waits for
DRAGGABLE = 0.15  # the longest that is chosen for a typed scheme, which is there to be played with
BEARABLE = 2.5  # the longest run that is chosen for a user, or offered as the first remedy
TRIAL, ALL_TRIALS = 0.6, 1.5  # to find the cause of a fault
# For a study: each of its first rungs, and each further one.
NEEDED_RUNG, EXTRA_RUNG = 1.5, 0.12

# A `time_limit` is on the clock. These shares of it are allowed on top of it.
REFERENCE_SHARE, TRIALS_SHARE = 0.6, 0.3

MOST_INTERACTIVE = 5000  # elements, in the page and in any automatic choice
