"""Runs schemes and studies witnesses. Private: programs use `tersitu`."""
