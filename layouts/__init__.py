"""Components, element ids and figure styling. Nothing here computes."""
