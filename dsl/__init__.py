"""From the text of a scheme to a checked tree. Private: programs use `tersitu`."""
