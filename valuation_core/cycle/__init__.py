"""A workspace's life: init, new, check, issue, roll, diff and upgrade."""
