"""Starting points: a new workspace, and a new plan within one."""
