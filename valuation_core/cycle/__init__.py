"""A workspace's life: init, new, check, issue, roll and diff."""
